using EfxPo.AnyKinds.Problems;

namespace EfxPo.AnyKinds.Searching;

/// <summary>The copies of one kind, and the agents who could hold them in a Pareto optimal allocation.</summary>
internal sealed record Pile(int Kind, ulong Copies, int[] Takers)
{
    /// <summary>The piles of all kinds that count, or null if there are more ways than this to deal them.</summary>
    public static List<Pile>? ListOf(Economy economy, ulong mostWays, out ulong ways)
    {
        ways = 1;
        var piles = new List<Pile>();
        var takers = new List<int>();
        for (int kind = 0; kind < economy.Kinds; kind++)
        {
            ulong copies = economy.Supply[kind];
            FindTakers(economy, kind, takers);

            // Stars and bars: m copies go to t takers in (m + t − 1) choose (t − 1) ways.
            UInt128 choices = 1;
            for (uint bar = 1; bar < takers.Count && copies > 0 && choices <= mostWays; bar++)
            {
                choices = choices * ((UInt128)copies + bar) / bar;
            }

            if (choices > mostWays / ways)
            {
                return null;
            }

            ways *= (ulong)choices;
            if (copies > 0 && takers.Count > 0)
            {
                piles.Add(new Pile(kind, copies, [.. takers]));
            }
        }

        return piles;
    }

    /// <summary>Those who want the kind. If some of them do a chore at no cost, only those.</summary>
    private static void FindTakers(Economy economy, int kind, List<int> takers)
    {
        takers.Clear();
        for (int agent = 0; agent < economy.Agents; agent++)
        {
            if (economy.Wants(agent, kind))
            {
                takers.Add(agent);
            }
        }

        if (economy.AreChores && takers.Exists(agent => economy.Values.IsZero(agent, kind)))
        {
            takers.RemoveAll(agent => !economy.Values.IsZero(agent, kind));
        }
    }
}
