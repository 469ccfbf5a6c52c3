using System.Text.Json;

namespace EfxPo.Testing;

/// <summary>A line of tests/vectors: an instance with its one right answer.</summary>
public sealed record TestVector(Case Case, Bundle[] Bundles, Construction Exit)
{
    private static readonly string[] Exits =
    [
        "unwanted", "scarce", "few", "leftmost", "rightmost", "search_t", "k_one", "search_k", "realloc_between_t",
        "realloc_within_t", "free",
    ];

    public static IReadOnlyList<TestVector> All { get; } = [.. Read("exits.jsonl"), .. Read("exact.jsonl")];

    public static IReadOnlyList<TestVector> Chores { get; } =
        [.. Read("chores.jsonl").Select(vector => vector with { Case = vector.Case with { Rules = new Rules { Chores = true } } })];

    private static IEnumerable<TestVector> Read(string name)
    {
        using var reader = new StreamReader(typeof(TestVector).Assembly.GetManifestResourceStream(name)!);
        while (reader.ReadLine() is { } line)
        {
            var json = JsonElement.Parse(line);
            string[] Column(int good) => [.. json.GetProperty("values").EnumerateArray().Select(row => row[good].GetString()!)];
            yield return new TestVector(
                new Case(ToBundle(json.GetProperty("supply")), Column(0), Column(1)),
                [.. json.GetProperty("bundles").EnumerateArray().Select(ToBundle)],
                (Construction)Array.IndexOf(Exits, json.GetProperty("exit").GetString()));
        }
    }

    private static Bundle ToBundle(JsonElement pair) => new(pair[0].GetUInt64(), pair[1].GetUInt64());
}
