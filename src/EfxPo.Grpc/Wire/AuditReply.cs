using System.Globalization;

namespace EfxPo.Grpc.Wire;

/// <summary>Puts an audit into the contract's messages. They are small, so the generated classes will do.</summary>
internal static class AuditReply
{
    /// <param name="audit">What was found.</param>
    /// <param name="rules">The instance's rules.</param>
    /// <param name="hasTerms">Whether it has a list of weights or caps.</param>
    public static V1.VerifyResponse From(Audit audit, Rules rules, bool hasTerms) => new()
    {
        Complete = From(audit.Complete),
        EnvyFree = From(audit.EnvyFree),
        Ef1 = From(audit.Ef1),
        Efx = From(audit.Efx),
        Proportional = From(audit.Proportional, hasTerms),
        ParetoOptimal = From(audit.ParetoOptimal),
        FractionallyParetoOptimal = From(audit.FractionallyParetoOptimal),
        WithinCaps = audit.WithinCaps is { } withinCaps ? From(withinCaps) : null,
        Rules = hasTerms || rules != default ? new V1.Rules { Chores = rules.Chores, Lottery = rules.Lottery } : null,
    };

    public static V1.Verdict VerdictOf(Finding finding) =>
        finding.Holds ? V1.Verdict.Holds : finding.IsUnknown ? V1.Verdict.Unknown : V1.Verdict.Fails;

    private static V1.Check From(Finding finding, bool tellsDue = false)
    {
        var check = new V1.Check { Verdict = VerdictOf(finding), Reason = finding.Reason };
        switch (finding.Witness)
        {
            case Witness.Totals totals: check.Totals = From(totals); break;
            case Witness.Excess excess: check.Excess = From(excess); break;
            case Witness.Envy envy: check.Envy = From(envy); break;
            case Witness.Shortfall shortfall: check.Shortfall = From(shortfall, tellsDue); break;
            case Witness.Trade trade: check.Trade = new V1.Trade { Moves = { trade.Moves.Select(From) } }; break;
        }

        return check;
    }

    private static V1.Totals From(Witness.Totals totals) => new()
    {
        First = totals.First.ToString(CultureInfo.InvariantCulture),
        Second = totals.Second.ToString(CultureInfo.InvariantCulture),
    };

    private static V1.Excess From(Witness.Excess excess) =>
        new() { Row = (uint)excess.Row, Bundle = From(excess.Bundle) };

    private static V1.Envy From(Witness.Envy envy) => new()
    {
        Row = (uint)envy.Row,
        Bundle = From(envy.Bundle),
        EnviedRow = (uint)envy.EnviedRow,
        EnviedBundle = From(envy.EnviedBundle),
        Dropped = From(envy.Dropped),
        Amount = envy.Amount,
        Divisor = envy.Divisor == 1 ? "" : envy.Divisor.ToString(CultureInfo.InvariantCulture),
    };

    private static V1.Shortfall From(Witness.Shortfall shortfall, bool tellsDue) => new()
    {
        Row = (uint)shortfall.Row,
        Bundle = From(shortfall.Bundle),
        Worth = shortfall.Worth,
        SupplyWorth = shortfall.SupplyWorth,
        AgentCount = shortfall.AgentCount,
        Due = tellsDue ? shortfall.Due : "",
        Divisor = tellsDue ? shortfall.Divisor.ToString(CultureInfo.InvariantCulture) : "",
    };

    private static V1.Move From(Witness.Move move) => new()
    {
        Row = (uint)move.Row,
        Bundle = From(move.Bundle),
        First = move.First,
        Second = move.Second,
        Gain = move.Gain,
    };

    private static V1.Bundle From(Bundle bundle) => new() { First = bundle.First, Second = bundle.Second };
}
