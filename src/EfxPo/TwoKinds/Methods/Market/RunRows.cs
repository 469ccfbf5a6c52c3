using EfxPo.TwoKinds.Answers;
using EfxPo.TwoKinds.Ranking;

namespace EfxPo.TwoKinds.Methods.Market;

/// <summary>Walks runs in rank order, row by row. A cohort that straddles runs comes once for each.</summary>
internal ref struct RunRows(RankedAgents ranked, ReadOnlySpan<Run> runs)
{
    private readonly RankedAgents _ranked = ranked;
    private readonly ReadOnlySpan<Run> _runs = runs;
    private int _run = -1;
    private int _position = -1;
    private int _row;
    private long _index;
    private long _runEnd;
    private long _rowEnd;

    /// <summary>A row, the index in rank order of the first of these agents, and what each of them holds.</summary>
    public readonly (int Row, long Index, Bundle Bundle) Current => (_row, _index, _runs[_run].Bundle);

    public readonly RunRows GetEnumerator() => this;

    public bool MoveNext()
    {
        _index = Math.Min(_runEnd, _rowEnd);
        if (_index == _runEnd)
        {
            if (++_run == _runs.Length)
            {
                return false;
            }

            _runEnd += _runs[_run].Agents;
        }

        if (_index == _rowEnd)
        {
            _row = _ranked.RowAt(++_position);
            _rowEnd += _ranked.Counts.IsEmpty ? 1 : (long)_ranked.Counts[_row];
        }

        return true;
    }
}
