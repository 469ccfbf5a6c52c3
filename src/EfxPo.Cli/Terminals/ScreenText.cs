using System.Text;
using EfxPo.Tables.Remarks;
using Spectre.Console;

namespace EfxPo.Cli.Terminals;

/// <summary>Fits text into the columns of a screen.</summary>
internal static class ScreenText
{
    /// <summary>The columns that escaped text takes on a screen.</summary>
    public static int Width(string text) => Ascii.IsValid(text) ? text.Length : text.GetCellWidth();

    public static string PadRight(string text, int width) => text + Gap(text, width);

    public static string PadLeft(string text, int width) => Gap(text, width) + text;

    public static string Shorten(string text, int width) => UserText.Shorten(text, width, Width);

    private static string Gap(string text, int width) => new(' ', Math.Max(0, width - Width(text)));
}
