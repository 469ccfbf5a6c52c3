using EfxPo.Tables.Numbers;

namespace EfxPo.Tables.Layout;

/// <summary>
/// The sums of a table's values up to some rows, by which a total is recognised. They are doubles, since what a
/// spreadsheet shows of a sum is rounded anyway.
/// </summary>
internal sealed class RunningSums
{
    // More than these mostly cancel out.
    private const int MostRoundings = 4;

    private readonly ValueRows _values;
    private readonly (double[] OfKinds, int Rows)[] _sums;
    private readonly int[] _bounds;
    private readonly IReadOnlySet<int> _leftOut;

    /// <param name="values">Every row's.</param>
    /// <param name="bounds">In ascending order from 0, the rows before which a run may start or end.</param>
    /// <param name="leftOut">The rows that count for nothing.</param>
    public RunningSums(ValueRows values, int[] bounds, IReadOnlySet<int> leftOut)
    {
        (_values, _bounds, _leftOut) = (values, bounds, leftOut);
        _sums = new (double[], int)[bounds.Length];
        _sums[0] = (new double[values.Kinds], 0);
        for (int at = 1; at < bounds.Length; at++)
        {
            (double[] sums, int rows) = ([.. _sums[at - 1].OfKinds], _sums[at - 1].Rows);
            for (int row = bounds[at - 1]; row < bounds[at]; row++)
            {
                if (!leftOut.Contains(row))
                {
                    rows++;
                    for (int kind = 0; kind < sums.Length; kind++)
                    {
                        sums[kind] += values[row, kind].Roughly;
                    }
                }
            }

            _sums[at] = (sums, rows);
        }
    }

    /// <summary>Whether a row is the sum, or else the mean, of enough other rows between two of the bounds.</summary>
    public bool Match(int from, int to, int row, bool isMean, int fewestRows)
    {
        int rows = _sums[to].Rows - _sums[from].Rows;
        bool countsItself = _bounds[from] <= row && row < _bounds[to] && !_leftOut.Contains(row);
        bool Shows(ExactNumber cell, double sum)
        {
            // A cell that shows decimals may be off by half of its last, and so may each of those that it adds up.
            int roundings = isMean ? 1 : Math.Min(rows + 1, MostRoundings);
            double slack = cell.Exponent < 0 ? roundings * Math.Pow(10, cell.Exponent) / 2 : 0;
            return Math.Abs((isMean ? sum / rows : sum) - cell.Roughly) <= slack + (cell.Roughly * 1e-9);
        }

        return rows >= fewestRows && !countsItself && Enumerable.Range(0, _values.Kinds)
            .All(kind => Shows(_values[row, kind], _sums[to].OfKinds[kind] - _sums[from].OfKinds[kind]));
    }
}
