using EfxPo.Cli.Terminals;
using EfxPo.Reports.Asking;
using EfxPo.Reports.Views;
using Spectre.Console;

namespace EfxPo.Cli.Printing;

/// <summary>A bar for each of the commonest shares. The kinds differ in texture as well as in colour.</summary>
internal static class Chart
{
    private const int MostBars = 16;
    private const int LongestBar = 36;
    private const int ShortestBar = 4;

    private static readonly (char Texture, Style Style)[] Looks =
        [('█', new(Color.Teal)), ('▒', new(Color.Olive)), ('▓', new(Color.Purple)), ('░', new(Color.Green))];

    /// <summary>Writes nothing if there are more kinds than the eye could tell apart.</summary>
    public static void Write(Outcome outcome, IAnsiConsole console)
    {
        Question question = outcome.Question;
        if (question.Kinds.Length > Looks.Length)
        {
            return;
        }

        var words = new Wording(question);
        var legend = new Paragraph("\nHow many have each share, of");
        foreach (int kind in question.EachKind)
        {
            legend.Append($" {Looks[kind].Texture} {words.Kind(kind)}", Looks[kind].Style);
        }

        console.Write(legend.Append(":\n"));
        Holding[] all = Holding.Merge(outcome.IsRanked ? outcome.Segments : outcome.Holdings, (_, _) => true, _ => 0);
        Holding[] bars =
        [
            .. all.Index().OrderByDescending(bar => bar.Item.Count).Take(MostBars)
                .OrderBy(bar => bar.Index).Select(bar => bar.Item),
        ];
        Write(bars, words, console);
        if (all.Length > bars.Length)
        {
            console.WriteLine($"  … and {all.Length - bars.Length} more, none held by more");
        }
    }

    private static void Write(Holding[] bars, Wording words, IAnsiConsole console)
    {
        int labelWidth = 4 + bars.Max(bar => $"{bar.Count}".Length);
        int RoomBeside(Func<Holding, string> caption) =>
            console.Profile.Width - labelWidth - 2 - bars.Max(bar => ScreenText.Width(caption(bar)));
        Func<Holding, string> caption = bar => words.Bundle(bar.Copies);
        caption = RoomBeside(caption) >= ShortestBar ? caption : bar => string.Join(" + ", bar.Copies);
        int room = Math.Clamp(RoomBeside(caption), ShortestBar, LongestBar);

        // Whole cells a copy, where they fit, let the eye count them.
        double most = Math.Max(1, bars.Max(bar => (double)bar.Size));
        double scale = most <= room ? Math.Min(3, Math.Floor(room / most)) : (room + 1 - bars[0].Copies.Count) / most;
        int Cells(ulong copies) => copies == 0 ? 0 : Math.Max(1, (int)Math.Round(copies * scale));
        int longest = bars.Max(bar => bar.Copies.Sum(Cells));

        foreach (Holding bar in bars)
        {
            var line = new Paragraph($"{bar.Count}  ".PadLeft(labelWidth));
            foreach ((ulong copies, (char texture, Style style)) in bar.Copies.Zip(Looks))
            {
                line.Append(new string(texture, Cells(copies)), style);
            }

            console.Write(line.Append(new string(' ', longest + 2 - bar.Copies.Sum(Cells)) + $"{caption(bar)}\n"));
        }
    }
}
