using System.Text.RegularExpressions;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Layout;

/// <summary>Something that a column can say of each row, beside its name and its values.</summary>
/// <param name="Noun">What one cell of it is.</param>
/// <param name="Heading">How people head such a column.</param>
/// <param name="Column">Names its column. For a bound, that is on a row's copies in all.</param>
internal sealed record Rule(string Noun, Regex Heading, Setting Column)
{
    public static Rule Weight { get; } = new("weight", Headings.OfWeights, Setting.WeightColumn);

    public static Rule Cap { get; } = new("cap", Headings.OfCaps, Setting.CapColumn)
    {
        Bound = (Setting.CapColumns, Setting.Cap, Setting.Caps),
        Absent = Problem.NoCap,
    };

    public static Rule Minimum { get; } = new("minimum", Headings.OfMinimums, Setting.MinimumColumn)
    {
        Bound = (Setting.MinimumColumns, Setting.Minimum, Setting.Minimums),
    };

    /// <summary>A heading that fits several is taken for the first.</summary>
    public static Rule[] All { get; } = [Cap, Minimum, Weight];

    /// <summary>A bound also has a column for each kind, and everyone's number in all and for each kind.</summary>
    public (Setting Columns, Setting Number, Setting Numbers)? Bound { get; private init; }

    /// <summary>The number that bounds nothing.</summary>
    public ulong Absent { get; private init; }

    public Setting[] Settings =>
        Bound is var (columns, number, numbers) ? [Column, columns, number, numbers] : [Column];

    public bool IsOfEachKind(Setting setting) => setting == Bound?.Columns || setting == Bound?.Numbers;

    /// <summary>Of two bounds on one thing, the one that holds.</summary>
    public ulong Tighter(ulong one, ulong other) => Absent == 0 ? Math.Max(one, other) : Math.Min(one, other);
}
