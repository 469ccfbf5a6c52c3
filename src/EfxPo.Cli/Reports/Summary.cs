using EfxPo.Cli.Solving;

namespace EfxPo.Cli.Reports;

/// <summary>What an answer guarantees, what is left over, and who is at a cap.</summary>
internal static class Summary
{
    private const int MostNamed = 5;

    public static IEnumerable<string> Lines(Outcome outcome)
    {
        var words = new Wording(outcome.Agents);
        (Bundle supply, Bundle left) = (outcome.Supply, outcome.LeftOver);
        ulong agents = outcome.Segments.Aggregate(0UL, (sum, segment) => sum + segment.Count);
        string terms = Wording.List(words.Terms("weights", "caps"));
        yield return $"Shared {words.Goods(new Bundle(supply.First - left.First, supply.Second - left.Second))}"
            + $"{(outcome.AreChores ? " as chores" : "")} among {Wording.Agents(agents)}: "
            + $"{(left == default ? "complete, " : "")}{(outcome.IsEfx ? "EFX" : "EF1")} and Pareto optimal"
            + $"{(terms.Length == 0 ? "" : $", given their {terms}")}.";

        if (!outcome.IsEfx)
        {
            yield return outcome.AreChores
                ? "EF1 means that any envy ends once the right one of the envier's own chores is dropped."
                : "EF1 means that any envy ends once the right one good is dropped from the other's bundle.";
        }

        if (left != default)
        {
            yield return $"Left over: {words.Goods(left)}, which nobody both values and has room for.";
        }

        IEnumerable<Share> full = !outcome.Agents.Caps.IsEmpty ? outcome.Shares.Where(outcome.IsAtCap) : [];
        if (full.Aggregate(0UL, (sum, share) => sum + share.Count) is > 0 and ulong count)
        {
            int[] rows = [.. full.Select(share => share.Row).Distinct().Take(MostNamed + 1)];
            string more = rows.Length > MostNamed ? ", …" : "";
            yield return $"At a cap: {Wording.Agents(count)} "
                + $"({string.Join(", ", rows.Take(MostNamed).Select(words.Name))}{more}).";
        }
    }
}
