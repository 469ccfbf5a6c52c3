namespace EfxPo.Benchmarks.Rivals;

/// <summary>The agents take turns, and each takes the remaining good that it likes best.</summary>
internal static class RoundRobin
{
    public static Bundle[] Solve(Problem problem)
    {
        var bundles = new Bundle[problem.Rows];
        Bundle left = problem.Supply;
        for (int i = 0; left != default; i = i + 1 == bundles.Length ? 0 : i + 1)
        {
            Take(problem, i, ref bundles[i], ref left);
        }

        return bundles;
    }

    /// <summary>The turn goes to whoever has fewest copies for their weight, until they are at their cap.</summary>
    public static Bundle[] SolveWeighted(Problem problem)
    {
        var bundles = new Bundle[problem.Rows];
        Bundle left = problem.Supply;
        var turns = new PriorityQueue<int, (double Level, int Row)>(bundles.Select((_, row) => (row, (0.0, row))));
        while (left != default && turns.TryDequeue(out int i, out _))
        {
            Take(problem, i, ref bundles[i], ref left);
            ulong copies = bundles[i].First + bundles[i].Second;
            if (copies < problem.Caps[i])
            {
                turns.Enqueue(i, ((double)copies / problem.Weights[i], i));
            }
        }

        return bundles;
    }

    private static void Take(Problem problem, int i, ref Bundle bundle, ref Bundle left)
    {
        bool takesFirst = left.Second == 0 || (left.First > 0 && problem.First[i] >= problem.Second[i]);
        (ulong first, ulong second) = takesFirst ? (1UL, 0UL) : (0UL, 1UL);
        bundle = new Bundle(bundle.First + first, bundle.Second + second);
        left = new Bundle(left.First - first, left.Second - second);
    }
}
