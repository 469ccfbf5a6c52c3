namespace EfxPo.Tables;

/// <summary>Who gets what in one round of an answer.</summary>
/// <param name="Number">Null if the answer has no rounds.</param>
/// <param name="Copies">Of each kind, for each agent in the table's order, or for each of <see cref="Rows"/>.</param>
internal sealed record Round(ulong? Number, ulong[] Copies)
{
    /// <summary>Only with cohorts, which may be split: the table's row for each bundle.</summary>
    public int[]? Rows { get; init; }

    /// <summary>Only with cohorts: how many agents hold each bundle.</summary>
    public ulong[]? Counts { get; init; }
}
