namespace EfxPo;

/// <summary>Agents who are neighbours in rank order and each get the same bundle.</summary>
/// <remarks>
/// Rank order puts the agents who value neither good first, and the others by ascending ratio of their second value
/// to their first, a first value of zero counting as infinity. Ties go by row, or by ticket under a lottery.
/// </remarks>
public readonly record struct Segment
{
    internal Segment(Bundle bundle, ulong agentCount, int lastRow, ulong lastRowCount) =>
        (Bundle, AgentCount, LastRow, LastRowCount) = (bundle, agentCount, lastRow, lastRowCount);

    /// <summary>What each of the segment's agents gets.</summary>
    public Bundle Bundle { get; }

    /// <summary>How many agents the segment has: at least one.</summary>
    public ulong AgentCount { get; }

    /// <summary>The row of the segment's highest-ranked agent.</summary>
    public int LastRow { get; }

    /// <summary>How many agents of <see cref="LastRow"/> are in this segment; a cohort may go on in the next.</summary>
    public ulong LastRowCount { get; }
}
