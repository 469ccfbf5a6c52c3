using Google.Protobuf;

namespace EfxPo.Clients.Check;

/// <summary>What the examples read, as a temporary file; and what they print.</summary>
internal sealed class InstanceFile : IDisposable
{
    public InstanceFile(IEnumerable<V1.Instance> instances) =>
        File.WriteAllLines(Path, instances.Select(instance => JsonFormatter.Default.Format(instance)));

    public string Path { get; } = System.IO.Path.GetTempFileName();

    /// <summary>Five agents in each, and numbers for ids.</summary>
    public static V1.Instance[] Numbered(int count) => [.. Enumerable.Range(0, count).Select(i => Messages.RandomInstance(5, seed: i, id: $"{i}"))];

    public static string[] Lines(V1.Instance[] instances) =>
        [.. instances.Select(instance => Line(new V1.Result { Id = instance.Id, Allocation = Messages.Expected(instance) }))];

    public static string Line(V1.Result result) =>
        $"\"{result.Id}\" " + (result.Error is { } error ? $"ERROR_CODE_{Name(error.Code)}: {error.Message}" : Describe(result.Allocation));

    public static string Describe(V1.Allocation allocation) => string.Join("; ", allocation.Segments
        .SelectMany(segment => segment.Rows.Select((row, i) => (row, count: segment.RowCounts.Count > 0 ? segment.RowCounts[i] : 1, segment.Bundle)))
        .OrderBy(share => share.row)
        .Select(share => $"row {share.row}: {share.count} x ({share.Bundle.First}, {share.Bundle.Second})"));

    public void Dispose() => File.Delete(Path);

    private static string Name(V1.ErrorCode code) => System.Text.Json.JsonNamingPolicy.SnakeCaseUpper.ConvertName($"{code}");
}
