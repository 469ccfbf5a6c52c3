using EfxPo.Grpc.Testing;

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
