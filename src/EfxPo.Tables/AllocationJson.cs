using System.Buffers;
using System.Text;
using System.Text.Json;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables;

/// <summary>Turns the JSON of <c>solve</c> or <c>divide</c> into the cells that its CSV would have had.</summary>
internal static class AllocationJson
{
    /// <summary>The heading of the rounds, in CSV too.</summary>
    public const string Round = "round";

    /// <summary>The heading that the sizes of cohorts get.</summary>
    public const string Count = "agents in the cohort";

    private static readonly WayOut AsWritten = WayOut.Mend("give the JSON as it was written");
    private static readonly string[] TwoKinds = ["first", "second"];

    /// <summary>No CSV starts so, since a cell with a quote in it would itself be quoted.</summary>
    public static bool Recognises(DecodedText text) =>
        text.Ahead.TrimStart() is ['{', .. var rest] && rest.TrimStart() is ['"', ..];

    public static Sheet Read(DecodedText text, Reading reading)
    {
        ReadOnlyMemory<byte> bytes = Utf8Of(text);
        var json = new Utf8JsonReader(bytes.Span);
        try
        {
            string[] kinds = TwoKinds;
            Utf8JsonReader agents = default;
            for (json.Read(); json.Read() && json.TokenType == JsonTokenType.PropertyName; json.Skip())
            {
                string? key = json.GetString();
                json.Read();
                agents = key == "agents" ? json : agents;
                kinds = key == "kinds" ? Texts(json)
                    : key == "goods" && Members(json) is var goods
                        ? [.. TwoKinds.Select(kind => goods.GetValueOrDefault(kind) is [string name] ? name : kind)]
                    : kinds;
            }

            return agents.TokenType == JsonTokenType.StartArray
                ? Cells(agents, bytes.Span, kinds, reading).Filled()
                : throw TableException.Of(reading.Source, "has no list of \"agents\"", AsWritten);
        }
        catch (Exception broken) when (broken is JsonException or InvalidOperationException)
        {
            var place = new Place(reading.Source, (int?)(broken as JsonException)?.LineNumber + 1);
            throw new TableException(place, "this is not valid JSON", AsWritten);
        }
    }

    // The first agent shows which members all have.
    private static Sheet Cells(Utf8JsonReader agents, ReadOnlySpan<byte> bytes, string[] kinds, Reading reading)
    {
        var sheet = new Sheet(reading, separator: null);
        (string Key, string[] Headings)[]? members = null;
        for (int line = 1, counted = 0; agents.Read() && agents.TokenType != JsonTokenType.EndArray; agents.Skip())
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            line += bytes[counted..(int)agents.TokenStartIndex].Count((byte)'\n');
            counted = (int)agents.TokenStartIndex;
            Dictionary<string, string[]> agent = Members(agents);
            if (members is null)
            {
                members = MembersLike(agent, kinds);
                AddRow(sheet, 1, members.SelectMany(member => member.Headings));
            }

            var place = new Place(reading.Source, line);
            AddRow(sheet, line, members.SelectMany(member => agent.GetValueOrDefault(member.Key) switch
            {
                null => throw new TableException(place, $"the agent has no \"{member.Key}\""),
                var cells when cells.Length != member.Headings.Length => throw new TableException(
                    place,
                    $"\"{member.Key}\" has {UserText.Count(cells.Length, "entry", "entries")}, "
                        + $"but needs {member.Headings.Length}"),
                var cells => member.Key == "name" ? [FormulaGuard.Add(cells[0])] : cells,
            }));
        }

        return sheet;
    }

    private static (string, string[])[] MembersLike(Dictionary<string, string[]> agent, string[] kinds)
    {
        (string, string[])[] IfThere(string key, string heading) => agent.ContainsKey(key) ? [(key, [heading])] : [];

        (string, string[])[] copies = agent.ContainsKey("copies") || kinds.Length != 2
            ? [("copies", kinds)]
            : [(TwoKinds[0], kinds[..1]), (TwoKinds[1], kinds[1..])];
        return [.. IfThere(Round, Round), ("name", ["name"]), .. copies, .. IfThere("count", Count)];
    }

    /// <summary>The members of the object at which a reader stands.</summary>
    private static Dictionary<string, string[]> Members(Utf8JsonReader json)
    {
        Dictionary<string, string[]> members = [];
        bool isObject = json.TokenType == JsonTokenType.StartObject;
        for (; isObject && json.Read() && json.TokenType == JsonTokenType.PropertyName; json.Skip())
        {
            string key = json.GetString()!;
            json.Read();
            members[key] = Texts(json);
        }

        return members;
    }

    /// <summary>The text or number at which a reader stands, or those of a list.</summary>
    private static string[] Texts(Utf8JsonReader json)
    {
        List<string> texts = [];
        bool isList = json.TokenType == JsonTokenType.StartArray;
        while ((isList ? json.Read() : texts is []) && json.TokenType is JsonTokenType.String or JsonTokenType.Number)
        {
            texts.Add(
                json.TokenType == JsonTokenType.String ? json.GetString()! : Encoding.UTF8.GetString(json.ValueSpan));
        }

        return [.. texts];
    }

    private static void AddRow(Sheet sheet, int line, IEnumerable<string> cells)
    {
        foreach (string cell in cells)
        {
            sheet.AddCell(line, cell, storedAsNumber: true);
        }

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
