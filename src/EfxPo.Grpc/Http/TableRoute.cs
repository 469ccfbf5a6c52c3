using System.Text.Json;
using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Solving;
using EfxPo.Tables;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Grpc.Http;

/// <summary>
/// Reads the page's table as the tool would. The route is the page's own business, and changes with it. All that it
/// is sent is in the body, and all that it says of a table is in the reply, so no name can reach a log or a span.
/// </summary>
internal sealed class TableRoute(ServerSettings settings, Workers workers)
{
    // The JSON text, and its content and settings once they are decoded.
    private const int ParsedGrowth = 3;

    // Reading a table takes about this many times as long as solving as many bytes.
    private const int ReadingCost = 16;

    private static readonly JsonSerializerOptions Options =
        new(JsonSerializerOptions.Strict) { PropertyNamingPolicy = JsonNamingPolicy.CamelCase };

    public ValueTask<ReadOnlyMemory<byte>> AnswerAsync(JsonBody body, CancellationToken cancellation) => workers.Run(
        (long)ReadingCost * body.Length,
        body,
        body => Answer(body, cancellation),
        cancellation);

    private static Upload Parse(ReadOnlySpan<byte> json)
    {
        try
        {
            return JsonSerializer.Deserialize<Upload>(json, Options) is { } upload
                && !upload.Settings.ContainsValue(null!) ? upload : throw new JsonException();
        }
        catch (JsonException)
        {
            throw Refusals.Invalid("the body is not what this server's page sends: reload the page");
        }
    }

    private static TableResult Read(Upload upload, CancellationToken cancellation)
    {
        var given = new TableSettings { Stance = Stance.Stored };
        foreach ((Setting setting, string text) in upload.Settings)
        {
            if (given.With(setting, text) is not { } next)
            {
                var refusal = new Remark(
                    new Place(TableJson.Source),
                    $"{UserText.Quote(text)} cannot be used for",
                    WayOut.Mend($"it must be {TableSettings.Expected(setting)}"));
                return new TableResult(null, refusal with { Culprit = setting }, [], []);
            }

            given = next;
        }

        return TableReader.Read(upload.Content, TableJson.Source, given, new TableLimits(), cancellation);
    }

    private ReadOnlyMemory<byte> Answer(JsonBody body, CancellationToken cancellation)
    {
        long held = Math.Max(body.Lease.Bytes, (long)ParsedGrowth * body.Length);
        body.Lease.Resize(held);
        Upload upload = Parse(body.Text);

        body.Lease.Resize(held + TableReader.MemoryFor(upload.Content, new TableLimits()));
        TableResult result = Read(upload, cancellation);
        int mostRows = settings.Limits.MaxRows;
        return result.Agents?.Rows > mostRows
            ? throw Refusals.PastLimit("the table has too many rows", nameof(LimitSettings.MaxRows), mostRows)
            : TableJson.Write(result, body.Lease, cancellation);
    }

    /// <param name="Content">The file's bytes, or the pasted text in UTF-8.</param>
    /// <param name="Settings">Each as it would follow the tool's flag.</param>
    private sealed record Upload(byte[] Content, Dictionary<Setting, string> Settings);
}
