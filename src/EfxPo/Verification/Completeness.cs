using EfxPo.Arithmetic;

namespace EfxPo.Verification;

/// <summary>Whether exactly the supply is given out.</summary>
internal static class Completeness
{
    /// <summary>There are fewer than 2^63 agents, so neither total can pass 2^127.</summary>
    public static Witness.Totals Add(ReadOnlySpan<Share> shares)
    {
        UInt128 first = 0, second = 0;
        foreach ((_, Bundle bundle, ulong count) in shares)
        {
            first += Wide.Product(count, bundle.First);
            second += Wide.Product(count, bundle.Second);
        }

        return new Witness.Totals(first, second);
    }

    public static Finding Judge(Bundle supply, Witness.Totals given) =>
        given.First == supply.First && given.Second == supply.Second
            ? new Finding("every good is given out")
            : new Finding($"the bundles add up to ({given.First}, {given.Second}), but the supply is {supply}", given);
}
