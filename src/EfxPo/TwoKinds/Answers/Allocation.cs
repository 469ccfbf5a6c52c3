using System.Collections.Immutable;
using System.Runtime.InteropServices;
using EfxPo.TwoKinds.Answers;
using EfxPo.TwoKinds.Ranking;

namespace EfxPo;

/// <summary>Who gets what: a fair and Pareto optimal division. Immutable and thread-safe.</summary>
public sealed class Allocation
{
    private Answer _answer;

    // Until the rows are listed from it.
    private volatile StoredRanking? _unlisted;
    private volatile int[]? _firstSegments;

    /// <summary>An empty one, whose <see cref="Answer"/> the solver fills before anyone else sees it.</summary>
    internal Allocation()
    {
    }

    /// <summary>The same, with rows that are listed from the ranking once something asks for them.</summary>
    internal Allocation(StoredRanking unlisted)
    {
        _answer = new Answer(omitsRows: true, borrows: false);
        _unlisted = unlisted;
    }

    /// <summary>
    /// Every agent, also those who get nothing, in rank order. There are at most eight segments, but under weights or
    /// caps as many as rows and a few more. Neighbours differ in their bundle, but a bundle may come again further on.
    /// </summary>
    public ImmutableArray<Segment> Segments => ImmutableCollectionsMarshal.AsImmutableArray(_answer.SegmentArray);

    /// <summary>How the allocation was found.</summary>
    public Certificate Certificate => _answer.Certificate;

    /// <summary>What it promises beside Pareto optimality.</summary>
    public Guarantee Guarantee => _answer.Guarantee;

    /// <summary>The copies that nobody who values them has room for. Only a market leaves any.</summary>
    public Bundle LeftOver => _answer.LeftOver;

    internal ref Answer Answer => ref _answer;

    private ref readonly Answer Listed
    {
        get
        {
            if (_unlisted is not null)
            {
                ListRows();
            }

            return ref _answer;
        }
    }

    /// <summary>What a row's agent gets.</summary>
    /// <param name="row">The row, from 0.</param>
    /// <param name="member">Which agent of a cohort, from 0. A cohort's members can get different bundles.</param>
    /// <exception cref="ArgumentOutOfRangeException">There is no such row, or the row has no such member.</exception>
    public Bundle BundleOf(int row, ulong member = 0)
    {
        ulong members = 0;
        for (int segment = FirstSegmentToTry(row); segment < Segments.Length; segment++)
        {
            if (Listed.RowsOf(segment).BinarySearch(row) is >= 0 and int found)
            {
                members += Listed.RowCountsOf(segment) is { IsEmpty: false } counts ? counts[found] : 1;
            }

            if (member < members)
            {
                return Segments[segment].Bundle;
            }
        }

        throw members == 0
            ? new ArgumentOutOfRangeException(nameof(row), $"row {row} has no agents")
            : new ArgumentOutOfRangeException(nameof(member), $"row {row} has members 0 to {members - 1} only");
    }

    /// <summary>The rows that have agents in a segment, ascending.</summary>
    /// <param name="segment">An index into <see cref="Segments"/>.</param>
    public ReadOnlySpan<int> RowsOf(int segment) => Listed.RowsOf(_answer.Checked(segment));

    /// <summary>
    /// How many agents each of <see cref="RowsOf"/> has in the segment. Empty if no counts were given.
    /// </summary>
    /// <param name="segment">An index into <see cref="Segments"/>.</param>
    public ReadOnlySpan<ulong> RowCountsOf(int segment) => Listed.RowCountsOf(_answer.Checked(segment));

    private void ListRows()
    {
        lock (_answer.SegmentArray)
        {
            if (_unlisted is { } ranking)
            {
                _answer.ListRows(new RankedAgents(ranking));
                _unlisted = null;
            }
        }
    }

    /// <summary>A few segments are all tried. Many get an index; threads that race here build equal ones.</summary>
    private int FirstSegmentToTry(int row) =>
        Segments.Length <= Runs.Most ? 0 : (_firstSegments ??= IndexRows()).ElementAtOrDefault(row);

    private int[] IndexRows()
    {
        int[] firstSegments = new int[Enumerable.Range(0, Segments.Length).Max(segment => RowsOf(segment)[^1]) + 1];
        for (int segment = Segments.Length - 1; segment >= 0; segment--)
        {
            foreach (int row in RowsOf(segment))
            {
                firstSegments[row] = segment;
            }
        }

        return firstSegments;
    }
}
