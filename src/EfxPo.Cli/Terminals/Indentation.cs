using Spectre.Console;
using Spectre.Console.Rendering;

namespace EfxPo.Cli.Terminals;

/// <summary>Writes indented text. Spectre's own padder also fills each line's end with spaces.</summary>
internal static class Indentation
{
    public static void WriteIndented(this IAnsiConsole console, int indent, string text)
    {
        IRenderable paragraph = new Text(text);
        var wrapped = paragraph.Render(RenderOptions.Create(console), Math.Max(2, console.Profile.Width - indent));
        foreach (SegmentLine line in Spectre.Console.Rendering.Segment.SplitLines(wrapped))
        {
            console.WriteLine(new string(' ', indent) + string.Concat(line.Select(piece => piece.Text)).TrimEnd());
        }
    }
}
