using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>
/// An agent, or the stock, with its bounds and what it holds. Its kinds are the economy's, counted from 1, and kind 0
/// is an empty slot. It always holds as much as it has slots, so every change is a swap. Not thread-safe.
/// </summary>
internal sealed class Trader
{
    public const int EmptySlot = 0;

    private readonly Integer[] _held;
    private readonly int[] _gives;
    private readonly int[] _takes;
    private int _giveCount;
    private int _takeCount;

    /// <summary>It holds nothing until <see cref="Hold"/> is called.</summary>
    public Trader(int agent, Integer slots, Integer[] values, Integer[] minimums, Integer[] caps)
    {
        (Agent, Slots, Values, Minimums, Caps) = (agent, slots, values, minimums, caps);
        (_held, _gives, _takes) = (new Integer[values.Length], new int[values.Length], new int[values.Length]);
        Top = values.Aggregate((Integer)1, (top, value) => Integer.Max(top, Integer.Abs(value)));
        NearValues = Array.ConvertAll(values, value => value.Approximate());
        NearTop = Estimate.OfPositive(Top.Approximate());
        BestFirst = [.. Enumerable.Range(1, values.Length - 1).OrderByDescending(kind => values[kind])];
    }

    /// <summary>The stock comes after the last agent.</summary>
    public int Agent { get; }

    public Integer Slots { get; }

    /// <summary>A chore's value is minus its cost.</summary>
    public Integer[] Values { get; }

    public Integer[] Minimums { get; }

    public Integer[] Caps { get; }

    /// <summary>Its largest value or cost, and at least 1.</summary>
    public Integer Top { get; }

    public double[] NearValues { get; }

    /// <summary>An <see cref="Estimate"/>. Where it is NaN, <see cref="NearValues"/> mean nothing.</summary>
    public double NearTop { get; }

    /// <summary>The kinds by falling value, without the empty slot.</summary>
    public int[] BestFirst { get; }

    public ReadOnlySpan<Integer> Held => _held;

    /// <summary>The kinds of which it is above its minimum.</summary>
    public ReadOnlySpan<int> Gives => _gives.AsSpan(0, _giveCount);

    /// <summary>The kinds of which it is below its cap.</summary>
    public ReadOnlySpan<int> Takes => _takes.AsSpan(0, _takeCount);

    public Integer Spare(int kind) => _held[kind] - Minimums[kind];

    public Integer Room(int kind) => Caps[kind] - _held[kind];

    /// <summary>
    /// Holds what is nearest to a bundle within its own bounds, whatever the supply. Where the total is too large it
    /// sheds its worst kinds, and where it is too small it adds its best.
    /// </summary>
    public void Hold(ReadOnlySpan<ulong> bundle)
    {
        _held[EmptySlot] = Slots;
        for (int kind = 1; kind < _held.Length; kind++)
        {
            _held[kind] = Integer.Min(Integer.Max(bundle[kind - 1], Minimums[kind]), Caps[kind]);
            _held[EmptySlot] -= _held[kind];
        }

        for (int rank = 0; rank < BestFirst.Length && Spare(EmptySlot).Sign < 0; rank++)
        {
            int worst = BestFirst[^(rank + 1)];
            Swap(worst, EmptySlot, Integer.Min(Spare(worst), -Spare(EmptySlot)));
        }

        for (int rank = 0; rank < BestFirst.Length && Room(EmptySlot).Sign < 0; rank++)
        {
            Swap(EmptySlot, BestFirst[rank], Integer.Min(Room(BestFirst[rank]), -Room(EmptySlot)));
        }

        ListOpenKinds();
    }

    public void Swap(int gives, int takes, Integer copies)
    {
        _held[gives] -= copies;
        _held[takes] += copies;
        ListOpenKinds();
    }

    private void ListOpenKinds()
    {
        (_giveCount, _takeCount) = (0, 0);
        for (int kind = 0; kind < _held.Length; kind++)
        {
            if (_held[kind] > Minimums[kind])
            {
                _gives[_giveCount++] = kind;
            }

            if (_held[kind] < Caps[kind])
            {
                _takes[_takeCount++] = kind;
            }
        }
    }
}
