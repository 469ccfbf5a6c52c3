using EfxPo.Cli.Solving;
using EfxPo.Cli.Terminals;
using Spectre.Console;

namespace EfxPo.Cli.Reports;

/// <summary>A bar for each segment's bundle. The goods differ in texture as well as in colour.</summary>
internal static class SegmentChart
{
    private const int MostBars = 16;
    private const int LongestBar = 36;
    private const int ShortestBar = 4;
    private const char FirstTexture = '█';
    private const char SecondTexture = '▒';
    private static readonly Style FirstStyle = new(Color.Teal);
    private static readonly Style SecondStyle = new(Color.Olive);

    public static void Write(Outcome outcome, Terminal terminal)
    {
        var words = new Wording(outcome.Agents);
        Share[] all = outcome.IsEfx ? [.. outcome.Segments] : ByBundle(outcome);
        Share[] segments = [.. all.Index().OrderByDescending(bar => bar.Item.Count).Take(MostBars)
            .OrderBy(bar => bar.Index).Select(bar => bar.Item)];
        IAnsiConsole console = terminal.StyledOutput();
        (string Text, Style Style) firsts = ($"{FirstTexture} {words.FirstGood}", FirstStyle);
        (string Text, Style Style) seconds = ($"{SecondTexture} {words.SecondGood}", SecondStyle);
        console.Write(outcome.AreChores
            ? new Paragraph("Each agent's chores, from those who mind ").Append(seconds.Text, seconds.Style)
                .Append(" least to those who mind ").Append(firsts.Text, firsts.Style).Append(" least:\n")
            : new Paragraph("Each agent's bundle, from the keenest on ").Append(firsts.Text, firsts.Style)
                .Append(" to the keenest on ").Append(seconds.Text, seconds.Style).Append(":\n"));

        string Label(Share segment) => $"{segment.Count} {(segment.Count == 1 ? "agent " : "agents")}  ";
        int labelWidth = 2 + segments.Max(segment => Label(segment).Length);
        int RoomBeside(Func<Bundle, string> caption) =>
            console.Profile.Width - labelWidth - 2 - segments.Max(segment => ScreenText.Width(caption(segment.Bundle)));
        Func<Bundle, string> caption =
            RoomBeside(words.Goods) >= ShortestBar ? words.Goods : bundle => $"{bundle.First} + {bundle.Second}";
        int room = Math.Clamp(RoomBeside(caption), ShortestBar, LongestBar);

        // Whole cells a good, where they fit, let the eye count them.
        double most = Math.Max(1, segments.Max(segment => (double)segment.Bundle.First + segment.Bundle.Second));
        double scale = most <= room ? Math.Min(3, Math.Floor(room / most)) : (room - 1) / most;
        int Cells(ulong goods) => goods == 0 ? 0 : Math.Max(1, (int)Math.Round(goods * scale));
        int longest = segments.Max(segment => Cells(segment.Bundle.First) + Cells(segment.Bundle.Second));

        foreach (Share segment in segments)
        {
            string first = new(FirstTexture, Cells(segment.Bundle.First));
            string second = new(SecondTexture, Cells(segment.Bundle.Second));
            console.Write(new Paragraph(Label(segment).PadLeft(labelWidth))
                .Append(first, FirstStyle)
                .Append(second, SecondStyle)
                .Append(new string(' ', longest + 2 - first.Length - second.Length))
                .Append($"{caption(segment.Bundle)}\n"));
        }

        if (all.Length > segments.Length)
        {
            console.WriteLine($"  … and {all.Length - segments.Length} more, none held by more agents");
        }

        console.WriteLine();
        foreach (string line in Summary.Lines(outcome))
        {
            console.WriteLine(line);
        }
    }

    /// <summary>In a market a bundle may come again and again, so it gets one bar, where it first comes.</summary>
    private static Share[] ByBundle(Outcome outcome) =>
    [
        .. outcome.Segments
            .AggregateBy(segment => segment.Bundle, 0UL, (sum, segment) => sum + segment.Count)
            .Select(bar => new Share(Row: 0, bar.Key, bar.Value)),
    ];
}
