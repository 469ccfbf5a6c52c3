using EfxPo.Cli.Terminals;
using EfxPo.Tables;

namespace EfxPo.Cli.Reports;

/// <summary>Speaks of agents and goods by the table's own names, made safe for a screen.</summary>
internal sealed class Wording(AgentTable agents)
{
    public const string Nothing = "nothing";

    public string FirstGood { get; } = Good(agents.FirstGood);

    public string SecondGood { get; } = Good(agents.SecondGood);

    public static string Agents(ulong count) => count == 1 ? "1 agent" : $"{count} agents";

    public static string Sentence(string start) => char.ToUpperInvariant(start[0]) + start[1..];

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
