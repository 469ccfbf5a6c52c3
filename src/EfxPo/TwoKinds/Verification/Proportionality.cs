using System.Numerics;
using EfxPo.Arithmetic;

namespace EfxPo.TwoKinds.Verification;

/// <summary>Whether each agent does as well as with their <i>due</i>: their weight's part of the supply.</summary>
internal static class Proportionality
{
    public static Finding Judge(Holdings holdings, Bundle supply, long agents)
    {
        UInt128 weights = holdings.Weigh();
        BigInteger parts = weights;
        BigInteger Due(in Holding holding, in ExactValues values) => holding.Worth(
            values, Wide.Product(supply.First, holding.Weight), Wide.Product(supply.Second, holding.Weight), parts);

        bool FallsShort(Holding holding)
        {
            ExactValues values = holding.Agent.Exact;
            int order = (Worth(holding, values, holding.Bundle) * parts).CompareTo(Due(holding, values));
            return holding.AreChores ? order > 0 : order < 0;
        }

        if (holdings.Witness(FallsShort) is not { } lowest)
        {
            string part = holdings.HaveTerms ? "their part" : $"1/{agents}";
            return new Finding(holdings.AreChores
                ? $"everyone bears at most {part} of what the supply would cost them"
                : $"everyone has at least {part} of what the supply is worth to them");
        }

        ExactValues exact = lowest.Agent.Exact;
        var witness = new Witness.Shortfall(
            lowest.Share.Held,
            exact.Write(Worth(lowest, exact, lowest.Bundle)),
            exact.Write(Worth(lowest, exact, supply)),
            (ulong)agents,
            exact.Write(Due(lowest, exact)),
            divisor: weights);
        (string has, string less) = holdings.AreChores ? ("bears", "more") : ("has", "less");
        return new Finding(
            $"row {witness.Row} {has} {witness.Worth}, which is {less} than 1/{weights} of {witness.Due}", witness);
    }

    private static BigInteger Worth(in Holding holding, in ExactValues values, Bundle bundle) =>
        holding.Worth(values, bundle.First, bundle.Second, parts: 1);
}
