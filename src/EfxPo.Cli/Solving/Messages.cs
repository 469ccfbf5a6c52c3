using EfxPo.Tables;
using Google.Protobuf.Collections;

namespace EfxPo.Cli.Solving;

/// <summary>Turns tables into the contract's messages, without rounding any value.</summary>
internal static class Messages
{
    public static V1.Instance Instance(AgentTable table, Bundle supply, V1.Rules? rules)
    {
        var agents = new V1.Agents
        {
            Counts = { table.Counts ?? [] },
            Weights = { table.Weights ?? [] },
            FirstCaps = { table.Caps.Column(0) ?? [] },
            SecondCaps = { table.Caps.Column(1) ?? [] },
            TotalCaps = { table.Caps.InAll ?? [] },
        };
        if (table.Values.AreIntegers)
        {
            AddColumns(agents.FirstIntegers, agents.SecondIntegers, table.Rows, table.Values.CopyTo);
        }
        else
        {
            AddColumns(agents.FirstValues, agents.SecondValues, table.Rows, table.Values.CopyTo);
        }

        return new V1.Instance { Agents = agents, Supply = Message(supply), Rules = rules };
    }

    /// <summary>A segment for each distinct bundle.</summary>
    public static V1.Allocation Allocation(AgentTable table, Share[] shares)
    {
        var segments = new Dictionary<Bundle, V1.Segment>();
        foreach ((int row, Bundle bundle, ulong count) in shares.Where(share => share.Count > 0))
        {
            if (!segments.TryGetValue(bundle, out V1.Segment? segment))
            {
                segments[bundle] = segment = new V1.Segment { Bundle = Message(bundle) };
            }

            segment.Rows.Add((uint)row);
            if (table.Counts is not null)
            {
                segment.RowCounts.Add(count);
            }
        }

        return new V1.Allocation { Segments = { segments.Values } };
    }

    public static Bundle ToBundle(this V1.Bundle? bundle) => new(bundle?.First ?? 0, bundle?.Second ?? 0);

    private static V1.Bundle Message(Bundle bundle) => new() { First = bundle.First, Second = bundle.Second };

    private static void AddColumns<T>(
        RepeatedField<T> firsts, RepeatedField<T> seconds, int rows, Action<int, Span<T>> copy)
    {
        firsts.Capacity = seconds.Capacity = rows;
        var values = new T[2];
        for (int row = 0; row < rows; row++)
        {
            copy(row, values);
            firsts.Add(values[0]);
            seconds.Add(values[1]);
        }
    }
}
