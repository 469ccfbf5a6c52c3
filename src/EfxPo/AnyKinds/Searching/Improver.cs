using System.Numerics;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Searching;

/// <summary>Decides Pareto optimality by looking for a deal that is better for someone and worse for no one.</summary>
/// <inheritdoc/>
internal sealed class Improver<T>(Deck<T> deck, WorkMeter work, long deadline) : Dealer<T>(deck, work, deadline)
    where T : struct, IBinaryInteger<T>
{
    private const int Remembered = 64;

    // The utilities of the latest improvements. Deals come in families, and what beats one beats most of the next.
    private readonly T[]?[] _found = new T[Remembered][];
    private int _count;
    private T[] _needs = [];

    /// <summary>Whether no deal improves on these utilities. It is false too if the work ran out.</summary>
    public bool IsOptimal(T[] utilities)
    {
        _needs = utilities;
        return !Array.Exists(_found, Beats) && !Deal();
    }

    protected override Span<T> Needs(int dealt) => _needs;

    protected override bool IsPromising(int dealt) => CanMeet(dealt, surplus: T.One);

    protected override bool Finish(int dealt)
    {
        _found[_count++ % Remembered] = [.. Own];
        return true;
    }

    private bool Beats(T[]? rival)
    {
        bool isBetter = false;
        for (int agent = 0; agent < rival?.Length; agent++)
        {
            if (rival[agent] < _needs[agent])
            {
                return false;
            }

            isBetter |= rival[agent] > _needs[agent];
        }

        return isBetter;
    }
}
