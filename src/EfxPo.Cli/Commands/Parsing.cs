using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using EfxPo.Tables.Remarks;

namespace EfxPo.Cli.Commands;

/// <summary>Makes options, and refuses their text in one way.</summary>
internal static class Parsing
{
    public static Option<string> Text(string name, string helpName, string description) =>
        new(name) { HelpName = helpName, Description = description };

    /// <summary>From 1 up.</summary>
    public static ulong Whole(ArgumentResult result, ulong most) =>
        ulong.TryParse(result.Tokens[0].Value, NumberStyles.None, CultureInfo.InvariantCulture, out ulong whole)
        && whole > 0 && whole <= most ? whole : Refuse<ulong>(result, $"a whole number from 1 to {most}");

    public static T? Refuse<T>(ArgumentResult result, string expected)
    {
        string flag = ((OptionResult)result.Parent!).Option.Name;
        result.AddError($"{flag} is {UserText.Quote(result.Tokens[0].Value)}, but must be {expected}");
        return default;
    }
}
