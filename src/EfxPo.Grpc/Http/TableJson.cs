using System.Buffers;
using System.Text.Json;
using EfxPo.Grpc.Admission;
using EfxPo.Tables;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;

namespace EfxPo.Grpc.Http;

/// <summary>Writes what came of reading a table, in the shape that Page/service.js calls a Reading.</summary>
internal sealed class TableJson(Utf8JsonWriter json, CancellationToken cancellation)
{
    /// <summary>What remarks call the page's one table.</summary>
    public const string Source = "the table";

    /// <exception cref="RefusedException">The lease cannot grow to hold the reply.</exception>
    public static ReadOnlyMemory<byte> Write(
        TableResult result, MemoryBudget.Lease lease, CancellationToken cancellation)
    {
        var buffer = new LeasedBuffer(lease);
        using (var json = new Utf8JsonWriter(buffer))
        {
            new TableJson(json, cancellation).Write(result);
        }

        return buffer.Written;
    }

    private static string? NameOf(Setting? setting) =>
        setting is null ? null : JsonNamingPolicy.CamelCase.ConvertName($"{setting}");

    private static string Digits(ExactNumber number) => $"{number.Digits}e{number.Exponent}";

    private static T[] Row<T>(int row, Action<int, Span<T>> copy)
    {
        var values = new T[2];
        copy(row, values);
        return values;
    }

    private void Write(TableResult result)
    {
        json.WriteStartObject();
        WriteList("notes", result.Notes.Count, at => Write(result.Notes[at]));
        WriteList("columns", result.Columns.Count, at =>
        {
            TableColumn column = result.Columns[at];
            json.WriteStartArray();
            json.WriteStringValue(column.Key);
            json.WriteStringValue(column.Heading.Length > 0 ? column.Heading : $"Column {column.Index + 1}");
            json.WriteEndArray();
        });

        json.WritePropertyName(result.Refusal is null ? "table" : "refusal");
        if (result.Refusal is { } refusal)
        {
            Write(refusal);
        }
        else
        {
            Write(result.Agents!);
        }

        json.WriteEndObject();
    }

    private void Write(Remark remark)
    {
        // The page words the settings itself, and need not say which table a line is in.
        string text = (remark with { Culprit = null, WaysOut = [] }).Word("", _ => "", value => value);
        json.WriteStartObject();
        json.WriteString("text", text[Source.Length] is ',' or ':' ? text[(Source.Length + 2)..] : text);
        json.WriteNumber("line", remark.Place.Line ?? 0);
        WriteIfGiven("culprit", NameOf(remark.Culprit));
        WriteList("waysOut", remark.WaysOut.Length, at =>
        {
            json.WriteStartObject();
            WriteIfGiven("setting", NameOf(remark.WaysOut[at].Setting));
            WriteIfGiven("value", remark.WaysOut[at].Value);
            json.WriteString("advice", remark.WaysOut[at].Advice);
            json.WriteEndObject();
        });
        json.WriteEndObject();
    }

    private void Write(AgentTable table)
    {
        json.WriteStartObject();
        json.WriteStartObject("headings");
        json.WriteString("name", table.NameHeading);
        json.WriteString("first", table.Kinds[0]);
        json.WriteString("second", table.Kinds[1]);
        json.WriteString("count", table.CountHeading);
        json.WriteEndObject();

        WriteTexts("names", table.Rows, row => table.Names[row]);
        WriteTexts("firsts", table.Rows, row => Digits(table.Values[row, 0]));
        WriteTexts("seconds", table.Rows, row => Digits(table.Values[row, 1]));
        if (table.Weights is not null)
        {
            WriteTexts("weights", table.Rows, row => $"{table.WeightOf(row).Units}e{table.WeightOf(row).Exponent}");
        }

        WriteAgents(table);
        json.WriteEndObject();
    }

    /// <summary>The contract's Agents, which the page sends on as they are.</summary>
    private void WriteAgents(AgentTable table)
    {
        json.WriteStartObject("agents");
        if (table.Values.AreIntegers)
        {
            WriteTexts("firstIntegers", table.Rows, row => $"{Row<ulong>(row, table.Values.CopyTo)[0]}");
            WriteTexts("secondIntegers", table.Rows, row => $"{Row<ulong>(row, table.Values.CopyTo)[1]}");
        }
        else
        {
            WriteList("firstValues", table.Rows, row => json.WriteNumberValue(Row<double>(row, table.Values.CopyTo)[0]));
            WriteList("secondValues", table.Rows, row => json.WriteNumberValue(Row<double>(row, table.Values.CopyTo)[1]));
        }

        WriteIfGiven("counts", table.Counts);
        WriteIfGiven("weights", table.Weights);
        WriteIfGiven("firstCaps", table.Caps.Column(0));
        WriteIfGiven("secondCaps", table.Caps.Column(1));
        WriteIfGiven("totalCaps", table.Caps.InAll);
        json.WriteEndObject();
    }

    private void WriteIfGiven(string name, string? text)
    {
        if (text is not null)
        {
            json.WriteString(name, text);
        }
    }

    private void WriteIfGiven(string name, ulong[]? numbers)
    {
        if (numbers is not null)
        {
            WriteTexts(name, numbers.Length, row => $"{numbers[row]}");
        }
    }

    private void WriteTexts(string name, int count, Func<int, string> textAt) =>
        WriteList(name, count, at => json.WriteStringValue(textAt(at)));

    private void WriteList(string name, int count, Action<int> writeAt)
    {
        json.WriteStartArray(name);
        for (int at = 0; at < count; at++)
        {
            cancellation.ThrowIfCancellationRequested();
            writeAt(at);
        }

        json.WriteEndArray();
    }

    /// <summary>Charges each larger array to the lease before it is made.</summary>
    private sealed class LeasedBuffer(MemoryBudget.Lease lease) : IBufferWriter<byte>
    {
        private byte[] _bytes = [];
        private int _length;

        public ReadOnlyMemory<byte> Written => _bytes.AsMemory(0, _length);

        public void Advance(int count) => _length += count;

        public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;

        public Memory<byte> GetMemory(int sizeHint = 0)
        {
            if (sizeHint >= _bytes.Length - _length)
            {
                long size = (2L * _length) + sizeHint + 1;
                lease.Resize(lease.Bytes + size);
                Array.Resize(ref _bytes, (int)Math.Min(size, Array.MaxLength));
            }

            return _bytes.AsMemory(_length);
        }
    }
}
