using EfxPo.Cli.Solving;
using EfxPo.Cli.Terminals;
using Spectre.Console;

namespace EfxPo.Cli.Reports;

/// <summary>A bar for each segment's bundle. The goods differ in texture as well as in colour.</summary>
internal static class SegmentChart
{
    private const int LongestBar = 36;
    private const int ShortestBar = 4;
    private const char FirstTexture = '█';
    private const char SecondTexture = '▒';
    private static readonly Style FirstStyle = new(Color.Teal);
    private static readonly Style SecondStyle = new(Color.Olive);

    public static void Write(Outcome outcome, Terminal terminal)
    {
        var words = new Wording(outcome.Agents);
        Share[] segments = outcome.Segments;
        IAnsiConsole console = terminal.StyledOutput();
        console.Write(new Paragraph("Each agent's bundle, from the keenest on ")
            .Append($"{FirstTexture} {words.FirstGood}", FirstStyle)
            .Append(" to the keenest on ")
            .Append($"{SecondTexture} {words.SecondGood}", SecondStyle)
            .Append(":\n"));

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

        ulong agents = segments.Aggregate(0UL, (sum, segment) => sum + segment.Count);
        console.WriteLine();
        console.WriteLine(
            $"Shared {words.Goods(outcome.Supply)} among {Wording.Agents(agents)}: complete, EFX and Pareto optimal.");
    }
}
