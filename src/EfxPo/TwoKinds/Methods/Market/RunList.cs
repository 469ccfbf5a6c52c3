using EfxPo.Memory;
using EfxPo.TwoKinds.Answers;

namespace EfxPo.TwoKinds.Methods.Market;

/// <summary>An allocation of about a run a row, in borrowed memory, built from the front of the line.</summary>
internal sealed class RunList(int rows) : IDisposable
{
    /// <summary>Cohorts can be cut at t, after an indifferent agent, and once by each kind of step.</summary>
    public const int MostExtraRuns = 8;

    // When it starts over, the earlier runs wait at the back. There is about one for each row still to come, and about
    // one new run for each row done, so the new ones never reach them.
    private readonly Run[] _runs = Buffers<Run>.Rent(rows + (2 * MostExtraRuns) + 1);
    private int _count;
    private int _earlier;
    private Func<Bundle, Bundle, Bundle>? _join;

    public Span<Run> Span => _runs.AsSpan(0, _count);

    /// <summary>Goes back to the front. Each agent then gets the join of its earlier bundle and the new.</summary>
    public void StartOver(Func<Bundle, Bundle, Bundle> join)
    {
        _earlier = _runs.Length - _count;
        Span.CopyTo(_runs.AsSpan(_earlier));
        (_count, _join) = (0, join);
    }

    public void Add(long agents, Bundle bundle)
    {
        if (_join is null)
        {
            Append(agents, bundle);
            return;
        }

        while (agents > 0)
        {
            Run earlier = _runs[_earlier];
            long shared = Math.Min(agents, earlier.Agents);
            _runs[_earlier] = earlier with { Agents = earlier.Agents - shared };
            _earlier += shared == earlier.Agents ? 1 : 0;
            Append(shared, _join(earlier.Bundle, bundle));
            agents -= shared;
        }
    }

    public void Dispose() => Buffers<Run>.Return(_runs);

    private void Append(long agents, Bundle bundle)
    {
        if (_count > 0 && _runs[_count - 1].Bundle == bundle)
        {
            agents += _runs[--_count].Agents;
        }

        _runs[_count++] = new Run(agents, bundle);
    }
}
