namespace EfxPo;

/// <summary>How an allocation was found, in the paper's terms.</summary>
public readonly record struct Certificate
{
    /// <summary>The construction that gave the allocation.</summary>
    public Construction Construction { get; internal init; }

    /// <summary>Whether the construction ran with the goods exchanged. Segments are always turned back.</summary>
    public bool Swapped { get; internal init; }

    /// <summary>
    /// The rank of the split agent, from 1, among the agents who value a good; counted from the other end if
    /// <see cref="Swapped"/>. Zero where the construction has no split. In a market, how many agents lean to firsts.
    /// </summary>
    public ulong T { get; internal init; }

    /// <summary>The split agent's second goods (first goods if <see cref="Swapped"/>), or zero with no split.</summary>
    public ulong K { get; internal init; }

    /// <summary>How many split allocations, or prices, the search tested.</summary>
    public int Probes { get; internal init; }
}
