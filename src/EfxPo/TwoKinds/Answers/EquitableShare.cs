using System.Runtime.CompilerServices;

namespace EfxPo.TwoKinds.Answers;

/// <summary>
/// The paper's prioritized equitable allocation (PEA): copies of one good over a line of agents, as evenly as they
/// go, the spare ones to the end of the line.
/// </summary>
/// <param name="Least">What every agent gets.</param>
/// <param name="Poorer">The agents at the front, who get just that.</param>
/// <param name="Richer">The agents after them, who get one more.</param>
internal readonly record struct EquitableShare(ulong Least, long Poorer, long Richer)
{
    /// <summary>What the last agent gets.</summary>
    public ulong Most => Least + (Richer > 0 ? 1UL : 0UL);

    /// <summary>Shares out the goods. If there are no agents, no goods go.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static EquitableShare Of(ulong goods, long agents)
    {
        if (agents == 0)
        {
            return default;
        }

        // Fewer goods are spare than there are agents, who are never negative.
        unchecked
        {
            (ulong least, ulong spare) = Math.DivRem(goods, (ulong)agents);
            return new EquitableShare(least, agents - (long)spare, (long)spare);
        }
    }
}
