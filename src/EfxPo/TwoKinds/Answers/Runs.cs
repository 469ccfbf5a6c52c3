using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using EfxPo.Arithmetic;

namespace EfxPo.TwoKinds.Answers;

/// <summary>
/// So many neighbouring agents with the same bundle: a <see cref="Segment"/> before it is told its rows.
/// </summary>
internal readonly record struct Run(long Agents, Bundle Bundle);

/// <summary>An allocation in constant space, built from the lowest rank up.</summary>
internal struct Runs
{
    /// <summary>A reallocation has seven at the most, and idle agents add one.</summary>
    public const int Most = 8;

    private Storage _runs;
    private int _count;

    [UnscopedRef]
    public readonly ReadOnlySpan<Run> Span => _runs[.._count];

    /// <summary>Whether the runs have exactly so many agents, and give out exactly so many copies.</summary>
    public static bool AddUpTo(ReadOnlySpan<Run> runs, long agents, Bundle copies)
    {
        // The agents add up to less than 2^63, so neither sum can pass 2^127.
        UInt128 first = 0, second = 0;
        foreach (Run run in runs)
        {
            agents -= run.Agents;
            first = unchecked(first + Wide.Product((ulong)run.Agents, run.Bundle.First));
            second = unchecked(second + Wide.Product((ulong)run.Agents, run.Bundle.Second));
        }

        return agents == 0 && first == copies.First && second == copies.Second;
    }

    /// <summary>Appends agents. No run is left empty, and no two neighbours have the same bundle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(long agents, Bundle bundle)
    {
        if (agents == 0)
        {
            return;
        }

        // The count is at most eight, and the agents add up to less than 2^63.
        unchecked
        {
            int count = _count;
            if (count > 0 && _runs[count - 1].Bundle.First == bundle.First
                && _runs[count - 1].Bundle.Second == bundle.Second)
            {
                agents += _runs[--count].Agents;
            }

            _runs[count] = new Run(agents, bundle);
            _count = count + 1;
        }
    }

    /// <summary>Appends agents who share first goods, and each hold the same number of second goods.</summary>
    public void AddFirsts(EquitableShare firsts, ulong seconds = 0)
    {
        Add(firsts.Poorer, new Bundle(firsts.Least, seconds));
        Add(firsts.Richer, new Bundle(firsts.Most, seconds));
    }

    /// <summary>Appends agents who share second goods and hold nothing else.</summary>
    public void AddSeconds(EquitableShare seconds)
    {
        Add(seconds.Poorer, new Bundle(0, seconds.Least));
        Add(seconds.Richer, new Bundle(0, seconds.Most));
    }

    /// <summary>Exchanges the goods, and so turns the order round.</summary>
    public void Mirror()
    {
        Span<Run> runs = _runs[.._count];
        for (int low = 0, high = runs.Length - 1; low <= high; low++, high--)
        {
            (Run x, Run y) = (runs[low], runs[high]);
            (runs[low], runs[high]) = (new Run(y.Agents, y.Bundle.Swapped), new Run(x.Agents, x.Bundle.Swapped));
        }
    }

    /// <summary>Appends other runs, perhaps with their goods exchanged.</summary>
    public void Append(scoped ReadOnlySpan<Run> runs, bool swapped)
    {
        foreach ((long agents, Bundle bundle) in runs)
        {
            Add(agents, swapped ? bundle.Swapped : bundle);
        }
    }

    [InlineArray(Most)]
    private struct Storage
    {
        private Run _element;
    }
}
