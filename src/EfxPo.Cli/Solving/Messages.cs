using EfxPo.Cli.Terminals;
using EfxPo.Tables;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;

namespace EfxPo.Cli.Solving;

/// <summary>Turns tables into the contract's messages, without rounding any value.</summary>
internal static class Messages
{
    public static V1.Instance Instance(AgentTable table, Bundle supply)
    {
        var agents = new V1.Agents { Counts = { table.Counts ?? [] } };
        if (!TryAddIntegers(agents, table))
        {
            AddDoubles(agents, table);
        }

        return new V1.Instance { Agents = agents, Supply = Message(supply) };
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

    // An instance is all integers or all doubles, but each row may have its own unit.
    private static bool TryAddIntegers(V1.Agents agents, AgentTable table)
    {
        ulong[] first = new ulong[table.Rows], second = new ulong[table.Rows];
        for (int row = 0; row < table.Rows; row++)
        {
            if (!table.Values[row].TryGetIntegers(out first[row], out second[row]))
            {
                return false;
            }
        }

        agents.FirstIntegers.AddRange(first);
        agents.SecondIntegers.AddRange(second);
        return true;
    }

    private static void AddDoubles(V1.Agents agents, AgentTable table)
    {
        double[] first = new double[table.Rows], second = new double[table.Rows];
        for (int row = 0; row < table.Rows; row++)
        {
            if (!table.Values[row].TryGetDoubles(out first[row], out second[row]))
            {
                throw CannotCarry(table, row);
            }
        }

        agents.FirstValues.AddRange(first);
        agents.SecondValues.AddRange(second);
    }

    private static TableException CannotCarry(AgentTable table, int row)
    {
        Values values = table.Values[row];
        (int column, ExactNumber number) = values.First.TryGetDouble(out _)
            ? (table.Columns.Second, values.Second)
            : (table.Columns.First, values.First);
        number.TryGetDouble(out double nearest);
        int wide = Array.FindIndex(table.Values, other => !other.TryGetIntegers(out _, out _));
        string problem = double.IsNormal(nearest)
            ? $"has more digits than a double can carry, and the values on line {table.Cells.LineOf(wide)} are too far "
                + "apart for 64-bit integers; round it to 15 digits"
            : "is out of range; change the unit of the row";
        return table.Cells.Refusal(row, column, $"{ScreenText.Quote(table.Cells[row, column])} {problem}");
    }
}
