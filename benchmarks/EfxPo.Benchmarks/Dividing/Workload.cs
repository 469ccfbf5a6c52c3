namespace EfxPo.Benchmarks.Dividing;

/// <summary>A problem with small, positive, whole values, which every rival can take.</summary>
/// <param name="Supply">The copies of each kind.</param>
/// <param name="Values">Row by row.</param>
/// <param name="Weights">One for each row.</param>
internal sealed record Workload(ulong[] Supply, ulong[] Values, ulong[] Weights)
{
    public bool AreChores { get; init; }

    /// <summary>Empty if there are none.</summary>
    public ulong[] TotalCaps { get; init; } = [];

    public int Rows => Weights.Length;

    public int Kinds => Supply.Length;

    private Problem Problem =>
        new(Supply, Values) { Weights = Weights, TotalCaps = TotalCaps, Rules = new Rules { Chores = AreChores } };

    /// <summary>Weights from 1 to 10, and values within 30% of a common one for each kind, of 100 to 1,000.</summary>
    public static Workload[] Random(int count, int rows, int kinds, ulong copies)
    {
        var random = new Random(1);
        return [.. Enumerable.Range(0, count).Select(_ =>
        {
            int[] common = [.. Enumerable.Range(0, kinds).Select(_ => random.Next(100, 1001))];
            ulong Value(int cell) =>
                (ulong)random.Next(common[cell % kinds] * 7 / 10, (common[cell % kinds] * 13 / 10) + 1);
            return new Workload(
                [.. Enumerable.Repeat(copies, kinds)],
                [.. Enumerable.Range(0, rows * kinds).Select(Value)],
                [.. Enumerable.Range(0, rows).Select(_ => (ulong)random.Next(1, 11))]);
        })];
    }

    public long Value(int row, int kind) => (long)Values[(row * Kinds) + kind];

    public Division Divide() => Divider.Divide(Problem);

    public ProblemAudit Audit(ReadOnlySpan<ulong> copies) => Verifier.Audit(Problem, copies);

    public bool IsEf1AndOptimal(ReadOnlySpan<ulong> copies) =>
        Audit(copies) is { Ef1.Holds: true, ParetoOptimal.Holds: true };
}
