namespace EfxPo.Benchmarks.Library;

/// <summary>Seeded agents, as doubles.</summary>
internal sealed record Table(double[] First, double[] Second)
{
    public Agents Agents => new(First, Second);

    /// <summary>Both values uniform in (0, 1], with all their digits.</summary>
    public static Table Random(int rows, int seed = 1) =>
        Of(rows, random => (1 - random.NextDouble(), 1 - random.NextDouble()), seed);

    public static Table Of(int rows, Func<Random, (double, double)> row, int seed = 1)
    {
        var random = new Random(seed);
        var table = new Table(new double[rows], new double[rows]);
        for (int i = 0; i < rows; i++)
        {
            (table.First[i], table.Second[i]) = row(random);
        }

        return table;
    }

    /// <summary>Supplies of one to five times <paramref name="scale"/> of each good.</summary>
    public static Bundle[] Supplies(int count, long scale)
    {
        var random = new Random(2);
        ulong Next() => (ulong)random.NextInt64(scale, (5 * scale) + 1);
        return [.. Enumerable.Range(0, count).Select(_ => new Bundle(Next(), Next()))];
    }

    /// <summary>The baseline: what any implementation of the paper does before it can search.</summary>
    public int[] SortRowsByRatio()
    {
        double[] keys = GC.AllocateUninitializedArray<double>(First.Length);
        int[] rows = GC.AllocateUninitializedArray<int>(First.Length);
        for (int row = 0; row < rows.Length; row++)
        {
            (keys[row], rows[row]) = (Second[row] / First[row], row);
        }

        Array.Sort(keys, rows);
        return rows;
    }

    public Table InOrder(int[] rows) => new([.. rows.Select(row => First[row])], [.. rows.Select(row => Second[row])]);
}
