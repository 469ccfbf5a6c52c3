using EfxPo.Verification;

namespace EfxPo;

/// <summary>Audits any allocation of two goods, exactly, without the solver's search. Thread-safe.</summary>
/// <example>
/// <code>
/// var agents = new Agents(first: [1, 1], second: [10, 9]);
/// Share[] shares = [new(Row: 0, new Bundle(0, 2)), new(Row: 1, new Bundle(2, 0))];
/// Audit audit = Verifier.Verify(agents, supply: new Bundle(2, 2), shares);
/// Console.WriteLine(audit.Efx.Reason); // row 1 envies row 0 by 7 after some one good is dropped
/// </code>
/// </example>
public static class Verifier
{
    /// <summary>Two orders, a sorted copy of the bundle, and a place in each of three hulls.</summary>
    internal const int WorkingBytesPerShare = (2 * 4) + 16 + (3 * 4);

    /// <summary>Settles every property, Pareto optimality too, in O(n log n) for n shares.</summary>
    /// <param name="agents">Who shares the goods.</param>
    /// <param name="supply">The copies of each good.</param>
    /// <param name="shares">What every agent holds, also those who hold nothing, in any order.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">
    /// A row is missing, given twice or out of range, or a cohort's shares do not add up. The message names the row.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Audit Verify(
        Agents agents, Bundle supply, ReadOnlySpan<Share> shares, CancellationToken cancellation = default)
    {
        agents.ThrowIfUnfit(rules: default);
        return ShareRules.FindProblem(agents, shares) is { } problem
            ? throw new ArgumentException(problem)
            : VerifyValid(agents, supply, shares, cancellation);
    }

    /// <summary>For shares that have passed <see cref="ShareRules"/>.</summary>
    internal static Audit VerifyValid(
        Agents agents, Bundle supply, ReadOnlySpan<Share> shares, CancellationToken cancellation)
    {
        var holdings = Holdings.Rank(agents, shares, cancellation);
        var given = Completeness.Add(shares);
        (Finding envyFree, Finding ef1, Finding efx) = EnvyCheck.Judge(holdings);
        (Finding whole, Finding fractional) = ParetoCheck.Judge(holdings, supply, given);
        return new Audit
        {
            Complete = Completeness.Judge(supply, given),
            EnvyFree = envyFree,
            Ef1 = ef1,
            Efx = efx,
            Proportional = Proportionality.Judge(holdings, supply, agents.Census.Total),
            ParetoOptimal = whole,
            FractionallyParetoOptimal = fractional,
        };
    }
}
