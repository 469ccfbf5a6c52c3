using System.Collections;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Auditing;

/// <summary>
/// Finds a ring of swaps, one copy for one, in which nobody loses and someone gains. With empty slots and the stock,
/// that covers every use of an idle good. Where nobody may hold two copies, every improvement is made of such rings.
/// </summary>
internal static class SwapRing
{
    /// <param name="estate">It can be carried out.</param>
    /// <param name="work">The meter.</param>
    public static Barter? Find(Estate estate, WorkMeter work)
    {
        int nodes = estate.Kinds + 1;
        work.Spend((long)nodes * nodes * (4 + (nodes / 100)));

        // By the kind given and the kind taken: who would swap, counted from 1, and whether they would gain.
        int[,] swappers = new int[nodes, nodes];
        bool[,] gains = new bool[nodes, nodes];
        BitArray[] reach = [.. Enumerable.Range(0, nodes).Select(_ => new BitArray(nodes))];
        List<int> gives = [], takes = [];
        var utility = new Integer[nodes];
        for (int row = 0; row <= estate.Rows; row++)
        {
            estate.ListSwaps(row, gives, takes);
            work.Spend((40L * nodes) + (5L * gives.Count * takes.Count));
            for (int kind = 0; kind < nodes; kind++)
            {
                utility[kind] = estate.SwapUtility(row, kind);
            }

            foreach (int given in gives)
            {
                foreach (int taken in takes)
                {
                    if (!gains[given, taken] && utility[taken].CompareTo(utility[given]) is >= 0 and int order
                        && (order > 0 || swappers[given, taken] == 0))
                    {
                        (swappers[given, taken], gains[given, taken], reach[given][taken]) = (row + 1, order > 0, true);
                    }
                }
            }
        }

        for (int via = 0; via < nodes; via++)
        {
            foreach (BitArray from in reach.Where(from => from[via]))
            {
                from.Or(reach[via]);
            }
        }

        // The slot comes first, since plain waste is the easiest failure to see.
        for (int given = nodes - 1; given >= 0; given--)
        {
            for (int taken = 0; taken < nodes; taken++)
            {
                if (gains[given, taken] && reach[taken][given])
                {
                    return Close(estate, swappers, given, taken);
                }
            }
        }

        return null;
    }

    /// <summary>One swap, and the shortest chain from the kind that it takes back to the kind that it gives.</summary>
    private static Barter Close(Estate estate, int[,] swappers, int given, int taken)
    {
        var before = new Dictionary<int, int> { [taken] = given };
        var queue = new Queue<int>([taken]);
        while (!before.ContainsKey(given))
        {
            int from = queue.Dequeue();
            for (int to = 0; to <= estate.Kinds; to++)
            {
                if (swappers[from, to] > 0 && before.TryAdd(to, from))
                {
                    queue.Enqueue(to);
                }
            }
        }

        var ring = new Barter(estate);
        int kind = given;
        do
        {
            int row = swappers[before[kind], kind] - 1;
            ring.Add(row, kind, 1);
            ring.Add(row, kind = before[kind], -1);
        }
        while (kind != given);
        return ring;
    }
}
