using EfxPo.AnyKinds.Auditing;
using EfxPo.AnyKinds.Problems;
using EfxPo.Tracing;
using EfxPo.TwoKinds.Verification;
using EfxPo.Work;

namespace EfxPo;

/// <summary>Audits any allocation of goods or chores, exactly, whoever made it. Thread-safe.</summary>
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
    /// <summary>Settles every property, Pareto optimality too, in O(n log n) for n shares.</summary>
    /// <remarks>Under caps it takes O(n log² n), and EF1 may end as <see cref="Finding.IsUnknown"/>.</remarks>
    /// <param name="agents">Who shares the goods.</param>
    /// <param name="supply">The copies of each good.</param>
    /// <param name="shares">What every agent holds, also those who hold nothing, in any order.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">
    /// A row is missing, given twice or out of range, or a cohort's shares do not add up. The message names the row.
    /// </exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Audit Verify(
        Agents agents, Bundle supply, ReadOnlySpan<Share> shares, CancellationToken cancellation = default) =>
        Verify(agents, supply, rules: default, shares, cancellation);

    /// <summary>The same under rules. A lottery changes no verdict.</summary>
    /// <param name="agents">Who shares the goods or chores.</param>
    /// <param name="supply">The copies of each.</param>
    /// <param name="rules">What is divided.</param>
    /// <param name="shares">What every agent holds, also those who hold nothing, in any order.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">The shares are malformed, or the agents cannot have these rules.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Audit Verify(
        Agents agents, Bundle supply, Rules rules, ReadOnlySpan<Share> shares, CancellationToken cancellation = default)
    {
        agents.ThrowIfUnfit(rules);
        return ShareRules.FindProblem(agents, shares) is { } problem
            ? throw new ArgumentException(problem)
            : VerifyValid(agents, supply, rules, shares, cancellation);
    }

    /// <summary>Audits an allocation of any number of kinds. The history and the lottery change no verdict.</summary>
    /// <param name="problem">What was divided, and among whom.</param>
    /// <param name="copies">n·k: the copies of each kind, row by row.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">The problem is invalid, or the copies have the wrong length.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static ProblemAudit Audit(
        Problem problem, ReadOnlySpan<ulong> copies, CancellationToken cancellation = default) =>
        Audit(problem, copies, new WorkMeter(WorkMeter.DefaultLimit, cancellation), trace: null);

    /// <summary>For an edge. A check that would pass the limit of work ends as unknown, and throws nothing.</summary>
    internal static ProblemAudit Audit(
        in Problem problem, ReadOnlySpan<ulong> copies, WorkMeter work, SolveTrace? trace)
    {
        trace?.Enter(Phases.Preprocess);
        var economy = new Economy(problem with { Rules = problem.Rules with { Lottery = 0 } });
        if (ProblemRules.BadCells(problem, "copies", copies.Length) is { } fault)
        {
            throw new ArgumentException(fault);
        }

        trace?.Enter(Phases.Check);
        return new Examiner(problem, economy, copies.ToArray(), work).Judge();
    }

    /// <summary>The most working memory of auditing a problem of this size, in bytes.</summary>
    internal static long EstimateAudit(long rows, long kinds) => (rows * ((96 * kinds) + 256)) + (64 * kinds * kinds);

    /// <summary>The working memory of an audit, and its effort as in <see cref="SolveCost"/>.</summary>
    /// <param name="shares">How many shares there are.</param>
    /// <param name="portions">How many of them differ from the last in bundle or weight, at the most.</param>
    /// <param name="hasCaps">Whether there is a list of caps.</param>
    internal static (long Bytes, long Effort) Estimate(long shares, long portions, bool hasCaps) => (
        (2 * sizeof(int) * shares) + (EnvyCheck.BytesPerPortion * portions),
        hasCaps ? (40 * shares) + Math.Min(shares * portions, EnvyCheck.Budget) : 10 * shares);

    /// <summary>For shares that have passed <see cref="ShareRules"/>.</summary>
    internal static Audit VerifyValid(
        Agents agents, Bundle supply, Rules rules, ReadOnlySpan<Share> shares, CancellationToken cancellation)
    {
        var holdings = new Holdings(agents, rules.Chores, shares, cancellation);
        var given = Completeness.Add(shares);
        Finding? withinCaps = agents.Terms.HasCaps ? Completeness.JudgeCaps(holdings) : null;
        (Finding envyFree, Finding ef1, Finding efx) = EnvyCheck.Judge(holdings, Portion.ListOf(shares, agents.Terms));
        (Finding whole, Finding fractional) = withinCaps is { Holds: false }
            ? (withinCaps, withinCaps)
            : ParetoCheck.Judge(holdings, supply, given);
        return new Audit
        {
            Complete = Completeness.Judge(holdings, supply, given),
            WithinCaps = withinCaps,
            EnvyFree = envyFree,
            Ef1 = ef1,
            Efx = efx,
            Proportional = Proportionality.Judge(holdings, supply, agents.Census.Total),
            ParetoOptimal = whole,
            FractionallyParetoOptimal = fractional,
        };
    }
}
