using System.Text.Json;
using EfxPo.Tables.Remarks;

namespace EfxPo.Cli.Terminals;

/// <summary>Words a table's settings as the flags that give them.</summary>
internal static class Flags
{
    public static string Of(Setting setting) => "--" + JsonNamingPolicy.KebabCaseLower.ConvertName($"{setting}");

    public static string Word(Remark remark) => remark.Word("pass", Of);
}
