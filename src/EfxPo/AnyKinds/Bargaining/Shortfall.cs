using EfxPo.AnyKinds.Problems;
using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>Says why nothing can meet the bounds: which of them, and by how much.</summary>
internal static class Shortfall
{
    private const int MostNamed = 6;

    /// <summary>Null if some bundle meets the trader's bounds, given any supply.</summary>
    /// <param name="trader">An agent.</param>
    /// <param name="economy">For the caller's own numbers.</param>
    /// <param name="worthless">The sum of its minimums on goods that are worth 0 to it.</param>
    public static string? OfOwnBounds(Trader trader, Economy economy, Integer worthless)
    {
        (int row, ulong least) = (economy.RowOf(trader.Agent), economy.TotalMinimum(trader.Agent));
        (Integer owed, Integer room) = (Integer.Sum(trader.Minimums), Integer.Sum(trader.Caps.AsSpan(1)) - worthless);
        if (owed > trader.Slots)
        {
            return $"the minimums of row {row} add up to {owed}, but its total cap is {trader.Slots}";
        }

        if (least > room)
        {
            return $"row {row} has a total minimum of {least}, but its caps leave room for {room}"
                + (economy.AreChores ? "" : " of the goods that it values");
        }

        return trader.Caps[Trader.EmptySlot].Sign >= 0
            ? null
            : $"row {row} needs {least} for its total minimum, and {worthless} more of goods that are worth 0 to it, "
                + $"but its total cap is {trader.Slots}";
    }

    /// <param name="bazaar">Each of its traders could meet its own bounds.</param>
    /// <param name="isShort">
    /// Kinds of which the traders hold more than there is, though none can give one up for any other kind.
    /// </param>
    public static string Of(Bazaar bazaar, bool[] isShort)
    {
        // To be short of empty slots is to have no room for the other kinds.
        bool lacksRoom = isShort[Trader.EmptySlot];
        List<int> kinds = [.. Enumerable.Range(1, bazaar.Kinds - 1).Where(kind => isShort[kind] != lacksRoom)];
        return lacksRoom ? TooLittleRoom(bazaar, kinds) : TooFewCopies(bazaar, kinds);
    }

    private static string TooLittleRoom(Bazaar bazaar, List<int> kinds)
    {
        Integer Room(List<int> some) => Sum(bazaar.Traders, trader => Most(trader, some));
        Integer Missing(List<int> some) => Sum(some, kind => bazaar.Supply[kind]) - Room(some);

        Integer missing = Missing(kinds);
        foreach (int kind in kinds.ToArray())
        {
            List<int> fewer = kinds.FindAll(other => other != kind);
            kinds = Missing(fewer) == missing ? fewer : kinds;
        }

        Integer room = Room(kinds);
        return (IsAll(bazaar, kinds)
            ? $"{room + missing} chores must be covered, but the caps leave room for {room}"
            : $"{room + missing} of {Names("kind", kinds.Select(kind => kind - 1))} must be covered, but those who "
                + $"can do {(kinds.Count == 1 ? "it" : "them")} have room for {room}")
            + $": make room for {missing} more, or lower the supply";
    }

    private static string TooFewCopies(Bazaar bazaar, List<int> kinds)
    {
        List<int> others = [.. Enumerable.Range(0, bazaar.Kinds).Except(kinds)];
        Integer Least(Trader trader) => trader.Slots - Most(trader, others);

        Trader[] owed = Array.FindAll(bazaar.Traders, trader => Least(trader).Sign > 0);
        (Integer needed, Integer supply) = (Sum(owed, Least), Sum(kinds, kind => bazaar.Supply[kind]));
        string whose = owed.Length == bazaar.Agents.Length
            ? "the minimums"
            : $"the minimums of {Names("row", owed.Select(trader => bazaar.Economy.RowOf(trader.Agent)))}";
        string what = IsAll(bazaar, kinds) ? "in all" : $"of {Names("kind", kinds.Select(kind => kind - 1))}";
        bool totalsCount = owed.Any(trader => Least(trader) > Sum(kinds, kind => trader.Minimums[kind]));
        string why = totalsCount && !IsAll(bazaar, kinds) ? ", since nothing else can fill their totals" : "";
        return $"{whose} need {needed} {what}{why}, but the supply is {supply}: lower them by {needed - supply}, "
            + "or add to the supply";
    }

    /// <summary>The most copies of these kinds together that the trader's bounds allow.</summary>
    private static Integer Most(Trader trader, List<int> kinds) => Integer.Min(
        Sum(kinds, kind => trader.Caps[kind]),
        trader.Slots - Integer.Sum(trader.Minimums) + Sum(kinds, kind => trader.Minimums[kind]));

    private static bool IsAll(Bazaar bazaar, List<int> kinds) =>
        kinds.Count > 1 && Enumerable.Range(1, bazaar.Kinds - 1).Except(kinds).All(kind => bazaar.Supply[kind].IsZero);

    private static Integer Sum<T>(IEnumerable<T> items, Func<T, Integer> term) => Integer.Sum([.. items.Select(term)]);

    /// <summary>
    /// Such as "kind 0, kind 2 and kind 3", each in full so that an edge can put its own label there.
    /// </summary>
    private static string Names(string noun, IEnumerable<int> places)
    {
        string[] names = [.. places.Order().Select(place => $"{noun} {place}")];
        names = names.Length > MostNamed + 1
            ? [.. names[..MostNamed], $"{names.Length - MostNamed} more {noun}s"]
            : names;
        return names.Length == 1 ? names[0] : $"{string.Join(", ", names[..^1])} and {names[^1]}";
    }
}
