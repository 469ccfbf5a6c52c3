namespace EfxPo;

/// <summary>One line of an allocation to verify: so many agents of a row each hold this bundle.</summary>
/// <param name="Row">The row, from 0.</param>
/// <param name="Bundle">What each of them holds.</param>
/// <param name="Count">How many they are. A cohort may have several shares, which add up to its count.</param>
public readonly record struct Share(int Row, Bundle Bundle, ulong Count = 1)
{
    /// <summary>What a witness says of it.</summary>
    internal (int Row, Bundle Bundle) Held => (Row, Bundle);

    /// <summary>Lists the solver's answer as shares, segment by segment.</summary>
    public static Share[] ListOf(Allocation allocation)
    {
        ArgumentNullException.ThrowIfNull(allocation);
        var shares = new List<Share>();
        for (int segment = 0; segment < allocation.Segments.Length; segment++)
        {
            ReadOnlySpan<int> rows = allocation.RowsOf(segment);
            ReadOnlySpan<ulong> counts = allocation.RowCountsOf(segment);
            for (int i = 0; i < rows.Length; i++)
            {
                shares.Add(new Share(rows[i], allocation.Segments[segment].Bundle, counts.IsEmpty ? 1 : counts[i]));
            }
        }

        return [.. shares];
    }
}
