namespace EfxPo.Input;

/// <summary>What the caller calls its lists, so that one set of messages serves the library and the wire.</summary>
internal sealed record ColumnNames(string First, string Second, string Counts)
{
    public static readonly ColumnNames Parameters = new("first", "second", "counts");
}
