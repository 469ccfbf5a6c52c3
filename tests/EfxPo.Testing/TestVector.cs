using System.Text.Json;

namespace EfxPo.Testing;

/// <summary>A line of tests/vectors: an instance with its one right answer.</summary>
public sealed record TestVector(Case Case, Bundle[] Bundles, Construction Exit)
{
    private static readonly string[] Exits =
    [
        "unwanted", "scarce", "few", "leftmost", "rightmost", "search_t", "k_one", "search_k", "realloc_between_t",
        "realloc_within_t", "free", "runs_out", "at_station", "between", "indifferent",
    ];

    public static IReadOnlyList<TestVector> All { get; } = [.. Read("exits.jsonl"), .. Read("exact.jsonl")];

    public static IReadOnlyList<TestVector> Chores { get; } = [.. Read("chores.jsonl")];

    public static IReadOnlyList<TestVector> Market { get; } = [.. Read("market.jsonl")];

    private static IEnumerable<TestVector> Read(string name)
    {
        using var reader = new StreamReader(typeof(TestVector).Assembly.GetManifestResourceStream(name)!);
        while (reader.ReadLine() is { } line)
        {
            var json = JsonElement.Parse(line);
            string[] Column(int good) => [.. json.GetProperty("values").EnumerateArray().Select(row => row[good].GetString()!)];
            ulong[]? List(string field) => json.TryGetProperty(field, out JsonElement list) ? [.. list.EnumerateArray().Select(n => n.GetUInt64())] : null;
            yield return new TestVector(
                new Case(ToBundle(json.GetProperty("supply")), Column(0), Column(1))
                {
                    Weights = List("weights"),
                    FirstCaps = List("first_caps"),
                    SecondCaps = List("second_caps"),
                    TotalCaps = List("total_caps"),
                    Rules = new Rules { Chores = name == "chores.jsonl" || json.TryGetProperty("chores", out _) },
                },
                [.. json.GetProperty("bundles").EnumerateArray().Select(ToBundle)],
                (Construction)Array.IndexOf(Exits, json.GetProperty("exit").GetString()));
        }
    }

    private static Bundle ToBundle(JsonElement pair) => new(pair[0].GetUInt64(), pair[1].GetUInt64());
}
