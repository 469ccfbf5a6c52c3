using EfxPo.Memory;
using EfxPo.TwoKinds.Answers;

namespace EfxPo.TwoKinds.Methods.Market;

/// <summary>An allocation of about a run a row, in borrowed memory, built from the front of the line.</summary>
internal sealed class RunList(int rows) : IDisposable
{
    /// <summary>Cohorts can be cut at t, after an indifferent agent, and once by each kind of step.</summary>
    public const int MostExtraRuns = 8;

    private readonly Run[] _runs = Buffers<Run>.Rent(rows + MostExtraRuns);
    private int _count;

    // While it is laid over earlier runs: the next of those, and how many of that one's agents are done.
    private (RunList Runs, Func<Bundle, Bundle, Bundle> Join)? _under;
    private int _next;
    private long _done;

    public Span<Run> Span => _runs.AsSpan(0, _count);

    /// <summary>From now on, each agent gets the join of its bundle in the earlier runs and the one added.</summary>
    public void LayOver(RunList earlier, Func<Bundle, Bundle, Bundle> join) => _under = (earlier, join);

    public void Add(long agents, Bundle bundle)
    {
        if (_under is not var (earlier, join))
        {
            Append(agents, bundle);
            return;
        }

        while (agents > 0)
        {
            Run run = earlier.Span[_next];
            long shared = Math.Min(agents, run.Agents - _done);
            Append(shared, join(run.Bundle, bundle));
            agents -= shared;
            (_next, _done) = _done + shared == run.Agents ? (_next + 1, 0) : (_next, _done + shared);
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
