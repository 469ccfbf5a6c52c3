using System.Text.Json;
using EfxPo.Tables.Remarks;

namespace EfxPo.Cli.Terminals;

/// <summary>Words a table's settings as the flags that give them.</summary>
internal static class Flags
{
    public static string Of(Setting setting) => "--" + JsonNamingPolicy.KebabCaseLower.ConvertName($"{setting}");

    public static string Word(Remark remark) => remark.Word("pass", Of, ForShell);

    /// <summary>Advice gets pasted into a command line, where a heading must stay one harmless word.</summary>
    private static string ForShell(string value) => value.All(c => char.IsLetterOrDigit(c) || "_-.,".Contains(c))
        ? value
        : $"'{value.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
