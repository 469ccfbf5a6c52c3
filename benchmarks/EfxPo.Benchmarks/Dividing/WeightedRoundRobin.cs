namespace EfxPo.Benchmarks.Dividing;

/// <summary>
/// The turn goes to whoever has fewest copies for their weight, who takes the copy that it likes best.
/// </summary>
internal static class WeightedRoundRobin
{
    public static ulong[] Divide(Workload problem)
    {
        ulong[] copies = new ulong[problem.Values.Length], counts = new ulong[problem.Rows], left = [.. problem.Supply];
        var turns = new PriorityQueue<int, (double Level, int Row)>(counts.Select((_, row) => (row, (0.0, row))));
        int sign = problem.AreChores ? -1 : 1;
        while (turns.TryPeek(out int row, out _))
        {
            int best = -1;
            for (int kind = 0; kind < left.Length; kind++)
            {
                bool isBetter = left[kind] > 0
                    && (best < 0 || sign * (problem.Value(row, kind) - problem.Value(row, best)) > 0);
                best = isBetter ? kind : best;
            }

            if (best < 0)
            {
                break;
            }

            left[best]--;
            copies[(row * left.Length) + best]++;
            counts[row]++;
            _ = problem.TotalCaps.Length > 0 && counts[row] >= problem.TotalCaps[row]
                ? turns.Dequeue()
                : turns.DequeueEnqueue(row, ((double)counts[row] / problem.Weights[row], row));
        }

        return copies;
    }
}
