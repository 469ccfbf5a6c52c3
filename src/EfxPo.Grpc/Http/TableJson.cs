using EfxPo.Tables;

namespace EfxPo.Grpc.Http;

/// <summary>A table of two kinds: its cells as they were written, and the contract's Agents.</summary>
internal static class TableJson
{
    private delegate void RowCopier<T>(int row, Span<T> values);

    public static object Of(AgentTable table)
    {
        IEnumerable<int> rows = Enumerable.Range(0, table.Rows);
        IEnumerable<string> Cells(int kind) =>
            rows.Select(row => table.Values[row, kind]).Select(number => $"{number.Digits}e{number.Exponent}");

        IEnumerable<T> Values<T>(int kind, RowCopier<T> copy)
        {
            var values = new T[table.Kinds.Length];
            foreach (int row in rows)
            {
                copy(row, values);
                yield return values[kind];
            }
        }

        bool areIntegers = table.Values.AreIntegers;
        return new
        {
            Headings = new
            {
                Name = table.NameHeading,
                First = table.Kinds[0],
                Second = table.Kinds[1],
                Count = table.CountHeading,
            },
            Names = rows.Select(row => table.Names[row]),
            Firsts = Cells(0),
            Seconds = Cells(1),
            Weights = table.Weights is null
                ? null
                : rows.Select(table.WeightOf).Select(weight => $"{weight.Units}e{weight.Exponent}"),
            Agents = new
            {
                FirstIntegers = areIntegers ? Values<ulong>(0, table.Values.CopyTo) : null,
                SecondIntegers = areIntegers ? Values<ulong>(1, table.Values.CopyTo) : null,
                FirstValues = areIntegers ? null : Values<double>(0, table.Values.CopyTo),
                SecondValues = areIntegers ? null : Values<double>(1, table.Values.CopyTo),
                table.Counts,
                table.Weights,
                FirstCaps = table.Caps.Column(0),
                SecondCaps = table.Caps.Column(1),
                TotalCaps = table.Caps.InAll,
            },
        };
    }
}
