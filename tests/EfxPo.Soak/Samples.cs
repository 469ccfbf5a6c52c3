using EfxPo.Grpc.Testing;
using EfxPo.Testing;

namespace EfxPo.Soak;

/// <summary>What the good callers send, with the right answers.</summary>
internal static class Samples
{
    /// <summary>Mostly small and plain instances; some large, some under other rules, and one in fifty bad.</summary>
    public static (V1.Instance Instance, V1.Allocation? Answer)[] All { get; } =
    [
        .. Enumerable.Range(0, 1009)
            .Select(i => i % 50 == 7 ? new V1.Instance() : Vary(Messages.RandomInstance(i % 500 == 3 ? 30_000 : 1 + (i % 40), i), i))
            .Select(instance => (instance, instance.Agents is null ? null : Messages.Expected(instance))),
    ];

    /// <summary>Ragged batches, each with instances that have no rows. Their errors are left without words.</summary>
    public static (V1.SolveColumnsRequest Request, V1.SolveColumnsResponse Reply)[] ByColumns { get; } =
    [
        .. Enumerable.Range(0, 20).Select(kind =>
        {
            V1.Instance[] batch = [.. Enumerable.Range(0, 20).Select(i => Vary(Messages.RandomInstance(i % 12, kind + i), kind))];
            return (Columns.From(batch), Columns.Reply(batch, [.. batch.Select(ResultOf)]));
        }),
    ];

    /// <summary>Batches of small problems, and larger ones and those with bounds alone. Some are invalid.</summary>
    public static (V1.DivideStreamRequest Request, V1.DivideStreamResponse Reply)[] Divided { get; } =
    [
        .. ProblemCases.Any(6, 4).WithHistory().Seeded(300).Select(problem => problem with { Caps = null }).Chunk(20)
            .Concat(ProblemCases.Tiny.WithBounds().Seeded(30).Chunk(1))
            .Concat(Enumerable.Range(1, 10).Select(i => Problems.Random(100 * i, kinds: i)).Chunk(1))
            .Select(batch => (
                new V1.DivideStreamRequest { Problems = { batch.Select(problem => problem.ToWire()) } },
                new V1.DivideStreamResponse { Results = { batch.Select(problem => problem.Expected()) } })),
    ];

    private static V1.Instance Vary(V1.Instance plain, int kind) => (kind % 20) switch
    {
        0 => plain.WithTerms(kind),
        1 => new V1.Instance(plain) { Rules = new V1.Rules { Chores = true } },
        2 => new V1.Instance(plain) { Rules = new V1.Rules { Lottery = (ulong)kind } },
        _ => plain,
    };

    private static V1.Result ResultOf(V1.Instance instance) => instance.Rows() == 0
        ? new V1.Result { Error = new V1.Error { Code = V1.ErrorCode.InvalidInstance } }
        : new V1.Result { Allocation = Messages.Expected(instance) };
}
