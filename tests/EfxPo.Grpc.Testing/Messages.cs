using EfxPo.Testing;
using Google.Protobuf;

namespace EfxPo.Grpc.Testing;

/// <summary>The contract's messages from a test's own types, by the generated code and the library's public API.</summary>
public static class Messages
{
    /// <summary>The paper's example, in which each agent gets (1, 1).</summary>
    public static Case Example { get; } = new(new Bundle(2, 2), ["1", "1"], ["10", "9"]);

    public static V1.Bundle ToWire(this Bundle bundle) => new() { First = bundle.First, Second = bundle.Second };

    public static V1.Instance ToWire(this Case instance, string id = "") => new()
    {
        Id = id,
        Supply = instance.Supply.ToWire(),
        Agents = new V1.Agents
        {
            FirstValues = { instance.IsIntegers ? [] : Case.Doubles(instance.First) },
            SecondValues = { instance.IsIntegers ? [] : Case.Doubles(instance.Second) },
            FirstIntegers = { instance.IsIntegers ? Case.Integers(instance.First) : [] },
            SecondIntegers = { instance.IsIntegers ? Case.Integers(instance.Second) : [] },
            Counts = { instance.Counts ?? [] },
            Weights = { instance.Weights ?? [] },
            FirstCaps = { instance.FirstCaps ?? [] },
            SecondCaps = { instance.SecondCaps ?? [] },
            TotalCaps = { instance.TotalCaps ?? [] },
        },
        Rules = instance.Rules == default ? null : new V1.Rules { Chores = instance.Rules.Chores, Lottery = instance.Rules.Lottery },
    };

    /// <summary>Seeded doubles with all their digits, 16 bytes a row.</summary>
    public static V1.Instance RandomInstance(int rows, int seed = 1, string id = "")
    {
        var random = new Random(seed);
        double[] Column() => [.. Enumerable.Range(0, rows).Select(_ => 1 - random.NextDouble())];
        return new V1.Instance
        {
            Id = id,
            Supply = new V1.Bundle { First = (ulong)random.NextInt64(rows, (5L * rows) + 1), Second = (ulong)random.NextInt64(rows, (5L * rows) + 1) },
            Agents = new V1.Agents { FirstValues = { Column() }, SecondValues = { Column() } },
        };
    }

    /// <summary>A copy with seeded weights from 1 to 5, and total caps from 2 to 12.</summary>
    public static V1.Instance WithTerms(this V1.Instance instance, int seed = 1)
    {
        var random = new Random(seed);
        V1.Instance copy = instance.Clone();
        copy.Agents.Weights.Add(Enumerable.Range(0, copy.Rows()).Select(_ => (ulong)random.Next(1, 6)));
        copy.Agents.TotalCaps.Add(Enumerable.Range(0, copy.Rows()).Select(_ => (ulong)random.Next(2, 13)));
        return copy;
    }

    public static int Rows(this V1.Instance instance) => instance.Agents.FirstValues.Count + instance.Agents.FirstIntegers.Count;

    /// <summary>Whether it has no weights, caps or rules.</summary>
    public static bool IsPlain(this V1.Instance instance) => instance is
    {
        Agents: { Weights: [], FirstCaps: [], SecondCaps: [], TotalCaps: [] },
        Rules: null or { Chores: false, Lottery: 0 },
    };

    /// <summary>What the server must answer.</summary>
    public static V1.Allocation Expected(V1.Instance instance, V1.SolveOptions? options = null)
    {
        V1.Agents given = instance.Agents;
        Agents agents = given.FirstIntegers.Count > 0
            ? new Agents(given.FirstIntegers.ToArray(), given.SecondIntegers.ToArray(), given.Counts.ToArray())
            : new Agents(given.FirstValues.ToArray(), given.SecondValues.ToArray(), given.Counts.ToArray());
        Allocation allocation = Solver.Solve(
            agents with
            {
                Weights = given.Weights.ToArray(),
                FirstCaps = given.FirstCaps.ToArray(),
                SecondCaps = given.SecondCaps.ToArray(),
                TotalCaps = given.TotalCaps.ToArray(),
            },
            new Bundle(instance.Supply?.First ?? 0, instance.Supply?.Second ?? 0),
            new Rules { Chores = instance.Rules?.Chores ?? false, Lottery = instance.Rules?.Lottery ?? 0 });

        bool omitRows = options?.OmitRows ?? false;
        Certificate how = allocation.Certificate;
        return new V1.Allocation
        {
            Segments =
            {
                allocation.Segments.Select((segment, i) => new V1.Segment
                {
                    Bundle = segment.Bundle.ToWire(),
                    AgentCount = segment.AgentCount,
                    Rows = { omitRows ? [] : allocation.RowsOf(i).ToArray().Select(row => (uint)row) },
                    RowCounts = { omitRows ? [] : allocation.RowCountsOf(i).ToArray() },
                    LastRow = (uint)segment.LastRow,
                    LastRowCount = segment.LastRowCount,
                }),
            },
            Certificate = options?.IncludeCertificate is not true ? null : new V1.Certificate
            {
                Construction = Enum.Parse<V1.Construction>($"{how.Construction}"),
                Swapped = how.Swapped,
                T = how.T,
                K = how.K,
                Probes = (uint)how.Probes,
            },
            Guarantee = instance.IsPlain() ? default : Enum.Parse<V1.Guarantee>($"{allocation.Guarantee}"),
            LeftOver = allocation.LeftOver == default ? null : allocation.LeftOver.ToWire(),
        };
    }

    /// <summary>A length-delimited field, for messages that the generated code would not write.</summary>
    public static byte[] Field(int number, byte[] content)
    {
        using var bytes = new MemoryStream();
        using (var output = new CodedOutputStream(bytes, leaveOpen: true))
        {
            output.WriteTag(number, WireFormat.WireType.LengthDelimited);
            output.WriteLength(content.Length);
        }

        bytes.Write(content);
        return bytes.ToArray();
    }
}
