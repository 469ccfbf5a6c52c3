namespace EfxPo.Tables.Remarks;

/// <summary>Refuses a table. The message quotes none of it, so that a log cannot come to hold names.</summary>
internal sealed class TableException(Remark refusal) : Exception("The table was refused.")
{
    public TableException(Place place, string cause, params WayOut[] waysOut)
        : this(new Remark(place, cause, waysOut))
    {
    }

    public Remark Refusal { get; } = refusal;

    /// <summary>A refusal that reads on from its place, as in "teams.csv is empty".</summary>
    public static TableException Of(string source, string predicate, params WayOut[] waysOut) =>
        new(new Remark(new Place(source), predicate, waysOut) { IsOfPlace = true });
}
