using EfxPo.Tables;

namespace EfxPo.Cli.Solving;

/// <summary>An allocation beside the table that it answers. It may have as many segments as rows.</summary>
internal sealed class Outcome
{
    private readonly V1.Allocation _allocation;

    // The segments' rows, sorted by counting: row r has the entries from _starts[r] up to _starts[r + 1].
    private readonly int[] _starts;
    private readonly int[] _segments;
    private readonly ulong[]? _counts;

    public Outcome(AgentTable agents, Bundle supply, V1.Rules? rules, V1.Allocation allocation)
    {
        (Agents, Supply, _allocation) = (agents, supply, allocation);
        (AreChores, HasLottery) = (rules?.Chores ?? false, rules?.Lottery > 0);

        _starts = new int[agents.Rows + 1];
        foreach (uint row in allocation.Segments.SelectMany(segment => segment.Rows))
        {
            _starts[row]++;
        }

        for (int row = 1; row < _starts.Length; row++)
        {
            _starts[row] += _starts[row - 1];
        }

        _segments = new int[_starts[^1]];
        _counts = agents.Counts is null ? null : new ulong[_segments.Length];
        for (int segment = SegmentCount - 1; segment >= 0; segment--)
        {
            foreach (Share share in SharesOf(segment))
            {
                int entry = --_starts[share.Row];
                _segments[entry] = segment;
                _counts?[entry] = share.Count;
            }
        }
    }

    public AgentTable Agents { get; }

    public Bundle Supply { get; }

    public bool AreChores { get; }

    public bool HasLottery { get; }

    /// <summary>Whether the instance has no weights, caps, chores or lottery.</summary>
    public bool IsPlain => _allocation.Guarantee == V1.Guarantee.Unspecified;

    /// <summary>If not, it is EF1.</summary>
    public bool IsEfx => _allocation.Guarantee != V1.Guarantee.Ef1;

    public Bundle LeftOver => _allocation.LeftOver.ToBundle();

    public int SegmentCount => _allocation.Segments.Count;

    /// <summary>In rank order. A segment's row is its last.</summary>
    public IEnumerable<Share> Segments => _allocation.Segments.Select(
        segment => new Share((int)segment.LastRow, segment.Bundle.ToBundle(), segment.AgentCount));

    /// <summary>
    /// In the table's order. A cohort has a share for each segment that its members are in, and one of nothing if it
    /// has no members.
    /// </summary>
    public IEnumerable<Share> Shares
    {
        get
        {
            for (int row = 0; row < Agents.Rows; row++)
            {
                if (_starts[row] == _starts[row + 1])
                {
                    yield return new Share(row, default, Count: 0);
                }

                for (int entry = _starts[row]; entry < _starts[row + 1]; entry++)
                {
                    Bundle bundle = _allocation.Segments[_segments[entry]].Bundle.ToBundle();
                    yield return new Share(row, bundle, _counts?[entry] ?? 1);
                }
            }
        }
    }

    /// <summary>One segment's shares, by row.</summary>
    public IEnumerable<Share> SharesOf(int index)
    {
        V1.Segment segment = _allocation.Segments[index];
        Bundle bundle = segment.Bundle.ToBundle();
        return segment.Rows.Select(
            (row, i) => new Share((int)row, bundle, segment.RowCounts.Count == 0 ? 1 : segment.RowCounts[i]));
    }

    /// <summary>Whether a cap keeps these agents from taking one more of either good.</summary>
    public bool IsAtCap(Share share)
    {
        bool Reaches(UInt128 held, ulong cap) =>
            cap != Problem.NoCap && held == cap;

        (ulong first, ulong second) = share.Bundle;
        return share.Count > 0 && (Reaches(first, Agents.Caps.Of(share.Row, 0)) || Reaches(second, Agents.Caps.Of(share.Row, 1))
            || Reaches((UInt128)first + second, Agents.Caps.Total(share.Row)));
    }
}
