namespace EfxPo;

/// <summary>What is divided, and how ties are broken. The default is goods, and ties by row.</summary>
public readonly record struct Rules
{
    /// <summary>
    /// The copies are chores, and the values are what each costs an agent. Every copy must be taken. In a solve,
    /// chores take weights but no caps.
    /// </summary>
    public bool Chores { get; init; }

    /// <summary>
    /// A public seed that breaks ties by lot, or 0. Row r's ticket is output r + 1 of SplitMix64 with this seed, and
    /// the answer is that of the table with its rows in ascending order of ticket. It cannot be used with counts.
    /// </summary>
    public ulong Lottery { get; init; }
}
