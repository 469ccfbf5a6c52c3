using EfxPo.Cli.Solving;
using EfxPo.Tables;

namespace EfxPo.Cli.Reports;

/// <summary>Finds where the order of the rows decided who gets what.</summary>
internal static class Ties
{
    /// <summary>What to tell the user, or null if there was a lottery or no tie to break.</summary>
    public static string? Note(Outcome outcome)
    {
        if (outcome.HasLottery || Find(outcome) is not (int one, int other))
        {
            return null;
        }

        AgentTable agents = outcome.Agents;
        var words = new Wording(agents);
        string alike = Wording.List(
            [.. words.Terms("weight", "caps"), $"ratio of {(outcome.AreChores ? "costs" : "values")}"]);
        return $"{words.Name(one)} and {words.Name(other)} have the same {alike} but get different bundles, so row "
            + $"order decided; to draw lots, {(agents.Counts is null ? "" : "give each agent a row and ")}"
            + "pass --lottery SEED";
    }

    /// <summary>
    /// Two rows that are alike but get different bundles. Equal ratios are neighbours in rank order, so a tie that
    /// spans segments includes the last row of each but the last.
    /// </summary>
    private static (int, int)? Find(Outcome outcome)
    {
        AgentTable agents = outcome.Agents;
        (ulong?, ulong?, ulong?, ulong?) TermsOf(int row) =>
            (agents.Weights?[row], agents.Caps.Of(row, 0), agents.Caps.Of(row, 1), agents.Caps.Total(row));

        // Those who are tied with the last row so far.
        Dictionary<(ulong?, ulong?, ulong?, ulong?), Share> tied = [];
        int? before = null;
        foreach ((int index, Share segment) in outcome.Segments.Index())
        {
            IEnumerable<Share> TiedWith(int row) =>
                outcome.SharesOf(index).Where(share => HaveSameRatio(agents, share.Row, row));

            foreach (Share share in before is int last ? TiedWith(last) : [])
            {
                if (tied.TryGetValue(TermsOf(share.Row), out Share twin)
                    && twin.Bundle != share.Bundle && twin.Row != share.Row)
                {
                    return (twin.Row, share.Row);
                }
            }

            tied = before is int row && HaveSameRatio(agents, row, segment.Row) ? tied : [];
            foreach (Share share in TiedWith(segment.Row))
            {
                tied.TryAdd(TermsOf(share.Row), share);
            }

            before = segment.Row;
        }

        return null;
    }

    private static bool HaveSameRatio(AgentTable agents, int one, int other) =>
        agents.Values.HaveOneRatio(one, other);
}
