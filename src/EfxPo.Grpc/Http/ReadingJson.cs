using EfxPo.Tables;
using EfxPo.Tables.Remarks;

namespace EfxPo.Grpc.Http;

/// <summary>What came of reading a table, in the shape that Page/service.js calls a Reply.</summary>
/// <param name="Notes">On the table, and then on the files beside it.</param>
/// <param name="Columns">What a setting must say to name each, and what the user knows it by.</param>
/// <param name="Table">What the route tells of a table that could be read.</param>
/// <param name="Refusal">Of the table, or of what was asked about it.</param>
internal sealed record ReadingJson(
    IEnumerable<ReadingJson.Said> Notes, IEnumerable<string[]> Columns, object? Table, ReadingJson.Said? Refusal)
{
    public object? Answer { get; init; }

    public static ReadingJson Of(TableResult result, Func<AgentTable, object> describe) => new(
        result.Notes.Select(Said.Of),
        result.Columns.Select(column =>
            new[] { column.Key, column.Heading.Length > 0 ? column.Heading : $"Column {column.Index + 1}" }),
        result.Agents is { } table ? describe(table) : null,
        result.Refusal is { } refusal ? Said.Of(refusal) : null);

    /// <summary>A remark. The page words the settings itself, and need not say that a line is in the table.</summary>
    /// <param name="Text">The place and the cause.</param>
    /// <param name="Line">Of the table, or else 0.</param>
    /// <param name="Culprit">The setting whose name ends the text.</param>
    /// <param name="WaysOut">Any one of them settles it.</param>
    internal sealed record Said(string Text, int Line, Setting? Culprit, IEnumerable<Way> WaysOut)
    {
        public static Said Of(Remark remark)
        {
            string text = (remark with { Culprit = null, WaysOut = [] }).Word("", _ => "", value => value);
            bool isOfTable = remark.Place.Source == Upload.Source;
            return new Said(
                isOfTable && text[Upload.Source.Length] is ',' or ':' ? text[(Upload.Source.Length + 2)..] : text,
                isOfTable ? remark.Place.Line ?? 0 : 0,
                remark.Culprit,
                remark.WaysOut.Select(way => new Way(way.Setting, way.Value, way.Advice)));
        }
    }

    internal sealed record Way(Setting? Setting, string? Value, string Advice);
}
