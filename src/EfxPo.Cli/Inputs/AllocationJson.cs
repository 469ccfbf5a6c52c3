using System.Buffers;
using System.Text;
using System.Text.Json;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Cli.Inputs;

/// <summary>Turns what <c>solve --format json</c> wrote into the cells that its CSV would have had.</summary>
internal static class AllocationJson
{
    private static readonly string[] Keys = ["name", "first", "second", "count"];
    private static readonly WayOut AsWritten = WayOut.Mend("give what solve --format json wrote");

    /// <summary>No CSV starts so, since a cell with a quote in it would itself be quoted.</summary>
    public static bool Recognises(DecodedText text) =>
        text.Ahead.TrimStart() is ['{', .. var rest] && rest.TrimStart() is ['"', ..];

    /// <param name="text">The JSON.</param>
    /// <param name="reading">Of that file.</param>
    /// <param name="headings">Of names, the two goods and, if there are cohorts, counts.</param>
    public static Sheet Read(DecodedText text, Reading reading, string[] headings)
    {
        ReadOnlyMemory<byte> bytes = Utf8Of(text);
        var json = new Utf8JsonReader(bytes.Span);
        try
        {
            var sheet = new Sheet(reading, separator: null);
            Dictionary<string, string> goods = [];
            Utf8JsonReader agents = default;
            for (json.Read(); json.Read() && json.TokenType == JsonTokenType.PropertyName; json.Skip())
            {
                string? key = json.GetString();
                json.Read();
                agents = key == "agents" ? json : agents;
                goods = key == "goods" ? Members(json) : goods;
            }

            if (agents.TokenType != JsonTokenType.StartArray)
            {
                throw TableException.Of(reading.Source, "has no list of \"agents\"", AsWritten);
            }

            string Good(int at) => goods.GetValueOrDefault(Keys[at], headings[at]);
            AddRow(sheet, 1, [headings[0], Good(1), Good(2), .. headings[3..]]);
            for (int line = 1, counted = 0; agents.Read() && agents.TokenType != JsonTokenType.EndArray; agents.Skip())
            {
                line += bytes.Span[counted..(int)agents.TokenStartIndex].Count((byte)'\n');
                counted = (int)agents.TokenStartIndex;
                AddRow(sheet, line, CellsOf(Members(agents), headings.Length, new Place(reading.Source, line)));
            }

            return sheet;
        }
        catch (Exception broken) when (broken is JsonException or InvalidOperationException)
        {
            var place = new Place(reading.Source, (int?)(broken as JsonException)?.LineNumber + 1);
            throw new TableException(place, "this is not valid JSON", AsWritten);
        }
    }

    private static string[] CellsOf(Dictionary<string, string> agent, int columns, Place place)
    {
        if (Keys[..columns].FirstOrDefault(key => !agent.ContainsKey(key)) is { } missing)
        {
            throw new TableException(place, $"the agent has no \"{missing}\"");
        }

        return columns == Keys.Length || agent.GetValueOrDefault("count", "1") == "1"
            ? [FormulaGuard.Add(agent["name"]), .. Keys[1..columns].Select(key => agent[key])]
            : throw new TableException(
                place, "this stands for a cohort", new WayOut(Setting.CountColumn, null, "as for solve"));
    }

    /// <summary>The texts and numbers of the object at which a reader stands.</summary>
    private static Dictionary<string, string> Members(Utf8JsonReader json)
    {
        Dictionary<string, string> members = [];
        bool isObject = json.TokenType == JsonTokenType.StartObject;
        for (; isObject && json.Read() && json.TokenType == JsonTokenType.PropertyName; json.Skip())
        {
            string key = json.GetString()!;
            json.Read();
            if (json.TokenType is JsonTokenType.String or JsonTokenType.Number)
            {
                members[key] = json.TokenType == JsonTokenType.String
                    ? json.GetString()!
                    : Encoding.UTF8.GetString(json.ValueSpan);
            }
        }

        return members;
    }

    private static void AddRow(Sheet sheet, int line, string[] cells)
    {
        Array.ForEach(cells, cell => sheet.AddCell(line, cell, storedAsNumber: true));
        sheet.EndRow(line);
    }

    private static ReadOnlyMemory<byte> Utf8Of(DecodedText text)
    {
        var bytes = new ArrayBufferWriter<byte>();
        Encoder encoder = Encoding.UTF8.GetEncoder();
        Span<char> block = stackalloc char[1 << 12];
        for (int read, line = 1; (read = text.Read(block)) > 0; text.StartRow(line += block[..read].Count('\n')))
        {
            encoder.Convert(block[..read], bytes, flush: false, out _, out _);
        }

        return bytes.WrittenMemory;
    }
}
