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
        json.WriteString("first", outcome.Agents.Kinds[0]);
        json.WriteString("second", outcome.Agents.Kinds[1]);
        json.WriteEndObject();
        json.WriteStartObject("supply");
        WriteBundle(json, outcome.Supply);
        json.WriteEndObject();
        if (!outcome.IsPlain)
        {
            json.WriteBoolean("chores", outcome.AreChores);
            json.WriteString("guarantee", outcome.IsEfx ? "EFX" : "EF1");
            json.WriteStartObject("leftOver");
            WriteBundle(json, outcome.LeftOver);
            json.WriteEndObject();
        }

        WriteShares(json, "agents", outcome.Shares, named: outcome);
        WriteShares(json, "segments", outcome.Segments, named: null);
        json.WriteEndObject();
        json.Flush();
        terminal.Output.WriteLine();
    }

    private static void WriteShares(Utf8JsonWriter json, string key, IEnumerable<Share> shares, Outcome? named)
    {
        json.WriteStartArray(key);
        foreach (Share share in shares)
        {
            json.WriteStartObject();
            if (named is not null)
            {
                json.WriteString("name", named.Agents.Names[share.Row]);
            }

            WriteBundle(json, share.Bundle);
            json.WriteNumber("count", share.Count);
            if (named is { Agents.Caps.IsEmpty: false })
            {
                json.WriteBoolean("atCap", named.IsAtCap(share));
            }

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
