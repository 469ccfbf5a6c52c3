using EfxPo.Arithmetic;

namespace EfxPo.TwoKinds.Verification;

/// <summary>Whether the right amounts are given out: the supply in all, and to nobody more than their caps.</summary>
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

    /// <summary>What remains of the supply, or null if more than that is given out.</summary>
    public static Bundle? LeftOver(Bundle supply, Witness.Totals given) =>
        given.First <= supply.First && given.Second <= supply.Second
            ? new Bundle(supply.First - (ulong)given.First, supply.Second - (ulong)given.Second)
            : null;

    public static Finding Judge(Holdings holdings, Bundle supply, Witness.Totals given)
    {
        Bundle? leftOver = LeftOver(supply, given);
        if (leftOver == default(Bundle))
        {
            return new Finding($"every {holdings.Noun} is given out");
        }

        if (leftOver is not { } left || holdings.AreChores || !holdings.HaveTerms)
        {
            return new Finding(
                $"the bundles add up to ({given.First}, {given.Second}), but the supply is {supply}", given);
        }

        Change? Take(Holding holding) =>
            left.First > 0 && WantsFirst(holding) ? new Change(holding, 1, 0)
            : left.Second > 0 && WantsFirst(holding.Swapped) ? new Change(holding, 0, 1)
            : null;

        return holdings.Witness(holding => Take(holding) is not null) is { } taker
            ? Change.Trade("has room for a good that is left over", [Take(taker)!.Value])
            : new Finding($"{left} is left over, and nobody who values any of it has room");
    }

    public static Finding JudgeCaps(Holdings holdings) =>
        holdings.Witness(holding => !holding.Caps.Allow(holding.Bundle)) is { Share: var share }
            ? new Finding($"row {share.Row} holds {share.Bundle}, which is past a cap", new Witness.Excess(share.Held))
            : new Finding("nobody holds more than their caps allow");

    private static bool WantsFirst(in Holding holding) =>
        holding.Agent.First > 0 && holding.Bundle.First < holding.Caps.First
        && (holding.Caps.Total == Agents.NoCap
            || (UInt128)holding.Bundle.First + holding.Bundle.Second < holding.Caps.Total);
}
