using EfxPo.Cli.Terminals;
using EfxPo.Tables;

namespace EfxPo.Cli.Reports;

/// <summary>Speaks of agents and goods by the table's own names, made safe for a screen.</summary>
internal sealed class Wording(AgentTable agents)
{
    public const string Nothing = "nothing";

    public string FirstGood { get; } = Good(agents.Kinds[0]);

    public string SecondGood { get; } = Good(agents.Kinds[1]);

    public static string Agents(ulong count) => count == 1 ? "1 agent" : $"{count} agents";

    public static string Sentence(string start) => char.ToUpperInvariant(start[0]) + start[1..];

    /// <summary>Such as "a, b and c".</summary>
    public static string List(IEnumerable<string> items) => items.ToArray() switch
    {
        [_, .., var last] all => $"{string.Join(", ", all[..^1])} and {last}",
        var few => string.Concat(few),
    };

    /// <summary>The word for weights if the table has any, and the word for caps likewise.</summary>
    public IEnumerable<string> Terms(string weights, string caps) =>
        new[] { agents.Weights is null ? null : weights, !agents.Caps.IsEmpty ? caps : null }.OfType<string>();

    /// <summary>Such as "at most 2 × k80 and 8 in all", or null if the row has no cap.</summary>
    public string? Caps(int row)
    {
        string? Cap(ulong cap, string of) =>
            cap == Problem.NoCap ? null : $"{cap} {of}";

        string?[] all =
        [
            Cap(agents.Caps.Of(row, 0), $"× {FirstGood}"),
            Cap(agents.Caps.Of(row, 1), $"× {SecondGood}"),
            Cap(agents.Caps.Total(row), "in all"),
        ];
        return List(all.OfType<string>()) is { Length: > 0 } list ? $"at most {list}" : null;
    }

    /// <summary>A row as the subject of a sentence. A cohort's members act one by one.</summary>
    public string Agent(int row) => agents.CountOf(row) > 1 ? $"a member of {Name(row)}" : Name(row);

    public string Name(int row) => ScreenText.Quote(agents.Names[row]);

    public string Goods(Bundle bundle) => Goods($"{bundle.First}", $"{bundle.Second}");

    /// <summary>Such as "2 × k80 + 1 × v100".</summary>
    public string Goods(string first, string second) => (first, second) switch
    {
        ("0", "0") => Nothing,
        (_, "0") => $"{first} × {FirstGood}",
        ("0", _) => $"{second} × {SecondGood}",
        _ => $"{first} × {FirstGood} + {second} × {SecondGood}",
    };

    // Without quotes, a good called 8 would read as a number: 2 × 8.
    private static string Good(string heading) =>
        char.IsLetter(heading[0]) ? ScreenText.Escape(heading) : ScreenText.Quote(heading);
}
