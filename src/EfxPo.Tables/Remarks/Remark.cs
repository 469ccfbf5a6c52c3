using System.Text;

namespace EfxPo.Tables.Remarks;

/// <summary>A note on how something doubtful was read, or the reason for a refusal.</summary>
/// <param name="Place">Where.</param>
/// <param name="Cause">What was found there. It names no flag or control.</param>
/// <param name="WaysOut">Any one of them settles it.</param>
internal sealed record Remark(Place Place, string Cause, params WayOut[] WaysOut)
{
    /// <summary>The setting that was given wrongly. Its name ends the cause: "there is no column "x" for".</summary>
    public Setting? Culprit { get; init; }

    /// <summary>Whether the place is the cause's subject, as in "teams.csv is empty".</summary>
    public bool IsOfPlace { get; init; }

    /// <summary>The whole remark in one line.</summary>
    /// <param name="verb">What one does with a setting, such as "pass".</param>
    /// <param name="nameOf">What the user knows a setting by.</param>
    /// <param name="spell">How the user types a setting's value, which may be a heading of the table.</param>
    public string Word(string verb, Func<Setting, string> nameOf, Func<string, string> spell)
    {
        var line = new StringBuilder($"{Place}{(IsOfPlace ? "" : ":")} {Cause}");
        line.Append(Culprit is { } culprit ? $" {nameOf(culprit)}" : "");
        WayOut? last = null;
        foreach (WayOut way in WaysOut)
        {
            string? value = way.Value is null ? null : spell(way.Value);
            string?[] words = way.Setting is { } setting
                ? [way.Lead ?? (last?.Setting is null ? verb : null), nameOf(setting), value, way.Advice]
                : [way.Advice];
            line.Append(last is null ? "; " : last.Advice.Length == 0 ? " or " : ", or ")
                .AppendJoin(' ', words.Where(word => !string.IsNullOrEmpty(word)));
            last = way;
        }

        return line.ToString();
    }
}
