using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EfxPo.Input;
using EfxPo.Memory;
using EfxPo.TwoKinds.Ranking;
using EfxPo.Work;

namespace EfxPo.TwoKinds.Methods.Market;

/// <summary>
/// The market's agents, by ascending ratio for goods and descending for chores. The first t lean to firsts and the
/// rest to seconds. A <i>party</i> is a row, except that t cuts one row into two parties, either of which may be empty.
/// </summary>
internal sealed class Line<T> : IDisposable
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly int _rows;
    private readonly Trader[] _traders;

    // With cohorts, how many agents stand before each row, and then all of them.
    private readonly long[]? _starts;

    // The rows before the one value a first strictly more, and those from the other on a second.
    private readonly int _preferFirstUntil;
    private readonly int _preferSecondFrom;

    private int _cut;
    private long _beforeCut;
    private long _afterCut;
    private bool _hasOneLeg;

    public Line(in RankedAgents ranked, in Terms terms, Bundle supply, bool areChores, WorkMeter work)
    {
        Census census = ranked.Census;
        _rows = ranked.PositionOf(census.Total - 1) + 1;
        _traders = Buffers<Trader>.Rent(_rows);
        _starts = ranked.Counts.IsEmpty ? null : Buffers<long>.Rent(_rows + 1);
        Agents = census.Total;
        long index = 0;
        for (int position = 0; position < _rows; position++)
        {
            work.SpendInLoop(position, _rows, stepsEach: 10);
            int row = ranked.RowAt(position), at = areChores ? _rows - 1 - position : position;
            long agents = ranked.Counts.IsEmpty ? 1 : (long)ranked.Counts[row];
            _traders[at] = Trader.Of(terms.WeightOf(row), CapsOf(census, index, terms.CapsOf(row), areChores), supply);
            _starts?[at] = areChores ? Agents - index - agents : index;
            _preferFirstUntil += index < census.Idle + census.PreferFirst ? 1 : 0;
            _preferSecondFrom += index < census.Total - census.PreferSecond ? 1 : 0;
            index += agents;
        }

        _starts?[_rows] = Agents;
        (HeaviestWeight, TotalWeight) = ReduceWeights();
    }

    public static int MostBytesPerRow => Unsafe.SizeOf<Trader>() + sizeof(long);

    public long Agents { get; }

    public ulong HeaviestWeight { get; }

    /// <summary>About the sum of all agents' weights.</summary>
    public double TotalWeight { get; }

    public int Parties => _rows + 1;

    /// <summary>The first party that leans to seconds.</summary>
    public int FirstAfterCut => _cut + 1;

    /// <summary>The weight of the agent after the first t.</summary>
    public ulong WeightOfNext => _traders[_cut].Weight;

    /// <summary>The caps that count: 0 on a worthless good, and on a chore that is free only to others.</summary>
    public static Caps CapsOf(in Census census, long index, Caps given, bool areChores)
    {
        bool valuesFirst = census.ValuesFirst(index), valuesSecond = census.ValuesSecond(index);
        bool takesFirst = areChores ? !valuesFirst || !census.FirstIsFree : valuesFirst;
        bool takesSecond = areChores ? !valuesSecond || !census.SecondIsFree : valuesSecond;
        return new Caps(takesFirst ? given.First : 0, takesSecond ? given.Second : 0, given.Total);
    }

    /// <param name="t">How many agents lean to firsts.</param>
    /// <param name="withoutNext">Leaves the agent after them out of every party.</param>
    /// <param name="oneLeg">Ends each path with its first leg.</param>
    public void Lean(long t, bool withoutNext = false, bool oneLeg = false)
    {
        int found = _starts is null ? (int)t : _starts.AsSpan(0, _rows).BinarySearch(t);
        _cut = Math.Min(found < 0 ? ~found - 1 : found, _rows - 1);
        _beforeCut = t - StartOf(_cut);
        _afterCut = StartOf(_cut + 1) - t - (withoutNext ? 1 : 0);
        _hasOneLeg = oneLeg;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long AgentsOf(int party)
    {
        int row = party > _cut ? party - 1 : party;
        return row == _cut ? party == row ? _beforeCut : _afterCut
            : _starts is null ? 1
            : _starts[row + 1] - _starts[row];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Path<T> PathOf(int party)
    {
        bool leansToFirsts = party <= _cut;
        int row = leansToFirsts ? party : party - 1;
        ref readonly Trader trader = ref _traders[row];
        (T leaning, T otherCap) = leansToFirsts ? (trader.First, trader.Second) : (trader.Second, trader.First);
        if (_hasOneLeg)
        {
            return new Path<T>(trader.Weight, leansToFirsts, leaning, T.Zero, T.Zero);
        }

        // No cap on one kind is above the total. Whoever stops short of the total has no room for upgrades.
        T other = T.Min(otherCap, unchecked(trader.Total - leaning));
        bool prefersOther = leansToFirsts ? row >= _preferSecondFrom : row < _preferFirstUntil;
        return new Path<T>(
            trader.Weight, leansToFirsts, leaning, other, prefersOther ? unchecked(otherCap - other) : T.Zero);
    }

    /// <summary>The most of some copies that fits that next agent's caps, keeping one kind before the other.</summary>
    public Copies FitToNext(Copies copies, bool keepFirsts)
    {
        Trader trader = _traders[_cut];
        var total = Int128.CreateChecked(trader.Total);
        var first = Int128.Min(copies.First, Int128.CreateChecked(trader.First));
        var second = Int128.Min(copies.Second, Int128.CreateChecked(trader.Second));
        return keepFirsts
            ? new Copies(first, Int128.Min(second, total - first))
            : new Copies(Int128.Min(first, total - second), second);
    }

    public void Dispose()
    {
        Buffers<Trader>.Return(_traders);
        if (_starts is not null)
        {
            Buffers<long>.Return(_starts);
        }
    }

    private long StartOf(int row) => _starts?[row] ?? row;

    /// <summary>Divides out their common factor, so that only the weights' proportions can steer the search.</summary>
    private (ulong Heaviest, double Total) ReduceWeights()
    {
        ulong factor = 0, heaviest = 0;
        for (int row = 0; row < _rows && factor != 1; row++)
        {
            for (ulong rest = _traders[row].Weight; rest != 0;)
            {
                (factor, rest) = (rest, factor % rest);
            }
        }

        double total = 0;
        for (int row = 0; row < _rows; row++)
        {
            ulong weight = factor == 1 ? _traders[row].Weight : _traders[row].Weight /= factor;
            heaviest = Math.Max(heaviest, weight);
            total += (double)weight * (StartOf(row + 1) - StartOf(row));
        }

        return (heaviest, total);
    }

    /// <summary>
    /// A row's weight and caps. No answer reaches a cap of one more than the supply, so that stands in for any higher
    /// cap and for none, and every path has an end.
    /// </summary>
    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    private record struct Trader(ulong Weight, T First, T Second, T Total)
    {
        public static Trader Of(ulong weight, Caps caps, Bundle supply)
        {
            static T Cut(T copies, ulong cap) =>
                cap == EfxPo.Agents.NoCap ? copies : T.Min(copies, T.CreateSaturating(cap));

            T first = Cut(T.CreateChecked(supply.First) + T.One, Math.Min(caps.First, caps.Total));
            T second = Cut(T.CreateChecked(supply.Second) + T.One, Math.Min(caps.Second, caps.Total));
            return new Trader(weight, first, second, Cut(first + second, caps.Total));
        }
    }
}
