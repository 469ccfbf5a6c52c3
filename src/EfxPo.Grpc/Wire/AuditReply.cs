using System.Globalization;

namespace EfxPo.Grpc.Wire;

/// <summary>Puts an audit into the contract's messages. They are small, so the generated classes will do.</summary>
internal static class AuditReply
{
    public static V1.VerifyResponse From(Audit audit) => new()
    {
        Complete = From(audit.Complete),
        EnvyFree = From(audit.EnvyFree),
        Ef1 = From(audit.Ef1),
        Efx = From(audit.Efx),
        Proportional = From(audit.Proportional),
        ParetoOptimal = From(audit.ParetoOptimal),
        FractionallyParetoOptimal = From(audit.FractionallyParetoOptimal),
    };

    private static V1.Check From(Finding finding)
    {
        var check = new V1.Check
        {
            Verdict = finding.Holds ? V1.Verdict.Holds : V1.Verdict.Fails,
            Reason = finding.Reason,
        };
        switch (finding.Witness)
        {
            case Witness.Totals totals: check.Totals = From(totals); break;
            case Witness.Envy envy: check.Envy = From(envy); break;
            case Witness.Shortfall shortfall: check.Shortfall = From(shortfall); break;
            case Witness.Trade trade: check.Trade = new V1.Trade { Moves = { trade.Moves.Select(From) } }; break;
        }

        return check;
    }

    private static V1.Totals From(Witness.Totals totals) => new()
    {
        First = totals.First.ToString(CultureInfo.InvariantCulture),
        Second = totals.Second.ToString(CultureInfo.InvariantCulture),
    };

    private static V1.Envy From(Witness.Envy envy) => new()
    {
        Row = (uint)envy.Row,
        Bundle = From(envy.Bundle),
        EnviedRow = (uint)envy.EnviedRow,
        EnviedBundle = From(envy.EnviedBundle),
        Dropped = From(envy.Dropped),
        Amount = envy.Amount,
    };

    private static V1.Shortfall From(Witness.Shortfall shortfall) => new()
    {
        Row = (uint)shortfall.Row,
        Bundle = From(shortfall.Bundle),
        Worth = shortfall.Worth,
        SupplyWorth = shortfall.SupplyWorth,
        AgentCount = shortfall.AgentCount,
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
