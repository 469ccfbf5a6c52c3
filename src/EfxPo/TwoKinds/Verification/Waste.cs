namespace EfxPo.TwoKinds.Verification;

/// <summary>
/// Finds a use for <i>spare</i> copies: those that are left over or worthless to their holder. Someone to whom a chore
/// costs nothing can spare any number of them, in the sense of taking them on.
/// </summary>
internal static class Waste
{
    /// <param name="holdings">Within their caps.</param>
    /// <param name="leftOver">What nobody holds.</param>
    public static Finding? Find(Holdings holdings, Bundle leftOver) =>
        FindForFirsts(holdings, leftOver.First) ?? FindForFirsts(holdings.Mirrored, leftOver.Second);

    private static Finding? FindForFirsts(Holdings holdings, ulong leftOver)
    {
        Holding? giver = leftOver > 0 ? null : holdings.Lowest(h => h.Agent.First == 0 && h.MostLost > 0);
        ulong spare = giver?.MostLost ?? leftOver;
        if (spare == 0 || FindUse(holdings, spare) is not { } changes)
        {
            return null;
        }

        if (giver is { } holder)
        {
            // The giver may be the one who takes the second good that is set free.
            changes = changes is [var swap, var taking] && taking.Holding == holder
                ? [swap, taking with { First = -1 }]
                : [.. changes, new Change(holder, -changes[0].First, 0)];
        }

        return Change.Trade(
            giver is null ? "can take goods that are left over"
            : holdings.AreChores ? "can pass on chores to someone whom they cost nothing"
            : "can pass on goods that are worthless to their holder",
            holdings.IsMirrored ? changes.Select(change => change.Swapped) : changes);
    }

    /// <summary>The first of these changes takes spare firsts.</summary>
    private static Change[]? FindUse(Holdings holdings, ulong spare)
    {
        if (holdings.Lowest(WantsFirsts) is { } taker)
        {
            return [Take(taker, spare)];
        }

        // Whoever still values a first is at a cap. At the total cap they can hand back a second for it.
        if (holdings.Lowest(h => h.Agent.First > h.Agent.Second && h.CanSell(1, 1)) is { } upgrader)
        {
            return [new Change(upgrader, 1, -1)];
        }

        return holdings.Lowest(h => h.Agent.First > 0 && h.Agent.First == h.Agent.Second && h.CanSell(1, 1)) is { } even
            && holdings.Mirrored.Lowest(WantsFirsts) is { } next
            ? [new Change(even, 1, -1), Take(next, 1).Swapped]
            : null;
    }

    private static bool WantsFirsts(Holding holding) =>
        holding.Agent.First > 0 && holding.MostGained > 0 && holding.Room > 0;

    /// <summary>Takes as many firsts as fit, and puts down any worthless seconds that are in their way.</summary>
    private static Change Take(Holding taker, ulong spare)
    {
        var firsts = Int128.Min(Math.Min(spare, taker.MostGained), taker.Room);
        Int128 excess = taker.Caps.Total == Agents.NoCap
            ? 0
            : firsts + taker.Bundle.First + taker.Bundle.Second - taker.Caps.Total;
        return new Change(taker, firsts, -Int128.Max(excess, 0));
    }
}
