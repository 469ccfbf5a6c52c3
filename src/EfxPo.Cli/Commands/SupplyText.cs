using System.Globalization;
using System.Text.RegularExpressions;
using EfxPo.Cli.Terminals;
using EfxPo.Tables;
using EfxPo.Tables.Layout;

namespace EfxPo.Cli.Commands;

/// <summary>What follows <c>--supply</c>: two numbers, in the order of the goods or each after its name.</summary>
/// <param name="Text">As it was typed.</param>
/// <param name="Counts">In the order in which they were typed.</param>
/// <param name="Goods">The names before them, if any.</param>
internal sealed partial record SupplyText(string Text, Bundle Counts, string[]? Goods)
{
    public static string Expected { get; } =
        $"two whole numbers from 0 to {ulong.MaxValue} without thousands separators, as in 36,12 or k80=36,v100=12";

    // A heading may itself hold commas and equals signs.
    [GeneratedRegex(
        @"^(((?<good>.+?)=\s*(?<n>[0-9]+)\s*,(?<good>.+)=)|\s*(?<n>[0-9]+)\s*,)\s*(?<n>[0-9]+)\s*\z",
        RegexOptions.Singleline)]
    private static partial Regex Form { get; }

    [GeneratedRegex(@"^([1-9][0-9]{0,2},0[0-9]{2}|[1-9][0-9]?,[1-9]00)$")]
    private static partial Regex Thousands { get; }

    public static SupplyText? Parse(string text)
    {
        Match match = Form.Match(text);
        bool TryCount(int at, out ulong count) =>
            ulong.TryParse(match.Groups["n"].Captures[at].ValueSpan, CultureInfo.InvariantCulture, out count);

        string[] goods = [.. match.Groups["good"].Captures.Select(good => Unquoted(good.Value.Trim()))];
        return match.Success && TryCount(0, out ulong first) && TryCount(1, out ulong second)
            ? new SupplyText(text, new Bundle(first, second), goods is [] ? null : goods)
            : null;
    }

    public static ToolException Missing(AgentTable agents) => new(
        $"--supply is needed: how many copies there are of {ScreenText.Quote(agents.FirstGood)} and of "
        + $"{ScreenText.Quote(agents.SecondGood)}, in that order, as in --supply 36,12");

    /// <summary>In the order of the table's goods.</summary>
    public Bundle For(AgentTable agents, Terminal terminal)
    {
        (string first, string second) = (ScreenText.Quote(agents.FirstGood), ScreenText.Quote(agents.SecondGood));
        if (Thousands.IsMatch(Text))
        {
            terminal.Note($"--supply {Text} is read as {Counts.First} of {first} and {Counts.Second} of {second}; "
                + "give two numbers, without thousands separators");
        }

        if (Goods is null)
        {
            return Counts;
        }

        // A new name comes first, since it may be what the other good's heading was.
        foreach (string[] names in (string[][])[[agents.FirstGood, agents.SecondGood], agents.GoodHeadings])
        {
            bool inOrder = Headings.Match(names[0], Goods[0]) && Headings.Match(names[1], Goods[1]);
            if (inOrder || (Headings.Match(names[0], Goods[1]) && Headings.Match(names[1], Goods[0])))
            {
                return inOrder ? Counts : new Bundle(Counts.Second, Counts.First);
            }
        }

        throw new ToolException(
            $"--supply names {ScreenText.Quote(Goods[0])} and {ScreenText.Quote(Goods[1])}, but the goods of "
            + $"{agents.Source} are {first} and {second}; use those, or give them short names with --goods");
    }

    private static string Unquoted(string name) => name is ['"', .. string inner, '"'] ? inner : name;
}
