using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using EfxPo.Cli.Solving;
using EfxPo.Cli.Terminals;

namespace EfxPo.Cli.Reports;

/// <summary>The allocation as one JSON object, which docs/tool.md describes.</summary>
internal static class JsonReport
{
    private const int FlushBytes = 1 << 15;

    private static readonly JsonWriterOptions Options = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
    };

    public static void Write(Outcome outcome, Terminal terminal)
    {
        using var json = new Utf8JsonWriter(terminal.Output.BaseStream, Options);
        json.WriteStartObject();
        json.WriteStartObject("goods");
        json.WriteString("first", outcome.Agents.FirstGood);
        json.WriteString("second", outcome.Agents.SecondGood);
        json.WriteEndObject();
        json.WriteStartObject("supply");
        WriteBundle(json, outcome.Supply);
        json.WriteEndObject();
        WriteShares(json, "agents", outcome.Shares, row => outcome.Agents.Names[row]);
        WriteShares(json, "segments", outcome.Segments, nameOf: null);
        json.WriteEndObject();
        json.Flush();
        terminal.Output.WriteLine();
    }

    private static void WriteShares(Utf8JsonWriter json, string key, Share[] shares, Func<int, string>? nameOf)
    {
        json.WriteStartArray(key);
        foreach ((int row, Bundle bundle, ulong count) in shares)
        {
            json.WriteStartObject();
            if (nameOf is not null)
            {
                json.WriteString("name", nameOf(row));
            }

            WriteBundle(json, bundle);
            json.WriteNumber("count", count);
            json.WriteEndObject();
            if (json.BytesPending > FlushBytes)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }

    private static void WriteBundle(Utf8JsonWriter json, Bundle bundle)
    {
        json.WriteNumber("first", bundle.First);
        json.WriteNumber("second", bundle.Second);
    }
}
