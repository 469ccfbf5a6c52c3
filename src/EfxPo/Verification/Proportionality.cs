using EfxPo.Arithmetic;

namespace EfxPo.Verification;

/// <summary>Whether each of n agents has at least 1/n of what the supply is worth to them.</summary>
internal static class Proportionality
{
    public static Finding Judge(Holdings holdings, Bundle supply, long agents)
    {
        Holding? lowest = null;
        foreach (Holding holding in holdings)
        {
            if (holding.Precedes(lowest) && FallsShort(holding, supply, (ulong)agents))
            {
                lowest = holding;
            }
        }

        if (lowest is not (Share share, Valuation agent))
        {
            return new Finding($"everyone has at least 1/{agents} of what the supply is worth to them");
        }

        ExactValues values = agent.Exact;
        string Worth(Bundle bundle) => values.Write(values.Worth(bundle.First, bundle.Second));
        var witness = new Witness.Shortfall(share, Worth(share.Bundle), Worth(supply), (ulong)agents);
        return new Finding(
            $"row {share.Row} has {witness.Worth}, which is less than 1/{agents} of {witness.SupplyWorth}", witness);
    }

    private static bool FallsShort(in Holding holding, Bundle supply, ulong agents)
    {
        ExactValues values = holding.Agent.Exact;
        return values.Worth(holding.Bundle.First, holding.Bundle.Second) * agents
            < values.Worth(supply.First, supply.Second);
    }
}
