using System.Text.Json;
using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Settings;
using EfxPo.Reports.Asking;
using EfxPo.Tables;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Grpc.Http;

/// <summary>
/// What the page sends. All of it is in the body, and all that is said of it is in the reply, so no name can reach a
/// log or a span.
/// </summary>
/// <param name="Content">The table's bytes, or its pasted text in UTF-8.</param>
/// <param name="Settings">Each as it would follow the tool's flag.</param>
internal sealed record Upload(byte[] Content, Dictionary<Setting, string> Settings)
{
    /// <summary>What remarks call the table.</summary>
    public const string Source = "the table";

    // The JSON text, and its content and settings once they are decoded.
    private const int ParsedGrowth = 3;

    // Reading a table takes about this many times as long as solving as many bytes.
    private const int ReadingCost = 16;

    internal enum Purpose
    {
        Read,
        Divide,

        /// <summary>Divide again, for the sake of the explanations from <see cref="Row"/> on.</summary>
        Explain,

        /// <summary>Judge the <see cref="Allocation"/>.</summary>
        Audit,
    }

    public Purpose Goal { get; init; }

    /// <summary>Whether it is from a link of the page for two kinds, and must get the answer it got then.</summary>
    public bool IsStored { get; init; }

    public ulong Lottery { get; init; }

    public int? Rounds { get; init; }

    public int Row { get; init; }

    public Attachment[] Histories { get; init; } = [];

    public Attachment? Allocation { get; init; }

    private bool IsWellFormed => !Settings.ContainsValue(null!) && !Array.Exists(Histories, file => file is null)
        && Rounds is null or (>= 1 and <= Question.MostRounds)
        && Row >= 0 && (Goal == Purpose.Audit) == (Allocation is not null);

    public static long EffortOf(JsonBody body) => (long)ReadingCost * body.Length;

    /// <summary>Unzipped, a workbook may be as large as the text that could have been sent in its place.</summary>
    public static TableLimits LimitsOf(LimitSettings limits) => new() { WorkbookBytes = limits.MaxMessageBytes };

    /// <summary>Charges the body's lease for reading every file in it.</summary>
    public static Upload Parse(JsonBody body, LimitSettings limits)
    {
        long held = Math.Max(body.Lease.Bytes, (long)ParsedGrowth * body.Length);
        body.Lease.Resize(held);
        Upload upload = Deserialize(body.Text) is { IsWellFormed: true } parsed
            ? parsed
            : throw Refusals.Invalid("the body is not what this server's page sends: reload the page");
        body.Lease.Resize(held + upload.Files().Sum(file => TableReader.MemoryFor(file, LimitsOf(limits))));
        return upload;
    }

    /// <summary>How long its files take to read. A small workbook may hold a large table.</summary>
    public long Effort(LimitSettings limits) => Files().Sum(file =>
        FileKinds.IsZip(file) ? TableReader.MemoryFor(file, LimitsOf(limits)) : (long)ReadingCost * file.Length);

    /// <exception cref="TableException">A setting's text is not one that it takes.</exception>
    public TableSettings SettingsFor(Stance stance) => Settings.Aggregate(
        new TableSettings { Stance = stance },
        (known, next) => known.With(next.Key, next.Value) ?? throw new TableException(new Remark(
            new Place(Source),
            $"{UserText.Quote(next.Value)} cannot be used for",
            WayOut.Mend($"it must be {TableSettings.Expected(next.Key)}"))
        {
            Culprit = next.Key,
        }));

    public TableResult Read(Stance stance, LimitSettings limits, CancellationToken cancellation)
    {
        try
        {
            TableResult result = TableReader.Read(Content, Source, SettingsFor(stance), LimitsOf(limits), cancellation);
            return result.Agents?.Rows > limits.MaxRows
                ? throw Refusals.PastLimit("the table has too many rows", nameof(limits.MaxRows), limits.MaxRows)
                : result;
        }
        catch (TableException refused)
        {
            return new TableResult(null, refused.Refusal, [], []);
        }
    }

    private static Upload? Deserialize(ReadOnlySpan<byte> json)
    {
        try
        {
            return JsonSerializer.Deserialize<Upload>(json, PageJson.Options);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private IEnumerable<byte[]> Files() =>
        Histories.Append(Allocation).OfType<Attachment>().Select(file => file.Content).Prepend(Content);

    /// <param name="Name">What remarks call it.</param>
    /// <param name="Content">As for the table.</param>
    internal sealed record Attachment(string Name, byte[] Content);
}
