using System.Numerics;
using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Problems;

/// <summary>Every agent's values as whole numbers, each agent in a unit of its own. Immutable.</summary>
internal sealed class ValueTable
{
    private readonly int _kinds;
    private readonly ulong[] _digits;
    private readonly short[]? _units;

    // The zeros after a value's digits, where one agent's doubles lie too far apart for 64 bits. Mostly there are none.
    private short[]? _zeros;

    /// <param name="kinds">How many values an agent has.</param>
    /// <param name="cells">Integers, or the bits of doubles. The table takes them over.</param>
    /// <param name="areDoubles">Which of the two they are.</param>
    public ValueTable(int kinds, ulong[] cells, bool areDoubles)
    {
        (_kinds, _digits) = (kinds, cells);
        if (areDoubles)
        {
            _units = new short[cells.Length / kinds];
            Span<int> exponents = kinds <= 64 ? stackalloc int[kinds] : new int[kinds];
            for (int agent = 0; agent < _units.Length; agent++)
            {
                _units[agent] = MakeWhole(agent, exponents);
            }
        }
    }

    public Integer this[int agent, int kind] => _zeros?[(agent * _kinds) + kind] is > 0 and short zeros
        ? WithZeros(_digits[(agent * _kinds) + kind], zeros)
        : _digits[(agent * _kinds) + kind];

    public bool IsZero(int agent, int kind) => _digits[(agent * _kinds) + kind] == 0;

    /// <summary>The agent's unit is 10 to this power, in the caller's own numbers.</summary>
    public int Unit(int agent) => _units?[agent] ?? 0;

    /// <summary>Within three units in the last place, or infinity past the range of a double.</summary>
    public double Approximate(int agent, int kind) => this[agent, kind].Approximate();

    private static Integer WithZeros(ulong digits, int zeros) => digits * BigInteger.Pow(10, zeros);

    private short MakeWhole(int agent, Span<int> exponents)
    {
        Span<ulong> row = _digits.AsSpan(agent * _kinds, _kinds);
        int unit = int.MaxValue;
        for (int kind = 0; kind < row.Length; kind++)
        {
            (row[kind], exponents[kind]) = ShortestDecimal.Of(row[kind] & ~Binary64.SignBit);
            while (row[kind] != 0 && row[kind] % 10 == 0)
            {
                (row[kind], exponents[kind]) = (row[kind] / 10, exponents[kind] + 1);
            }

            unit = row[kind] == 0 ? unit : Math.Min(unit, exponents[kind]);
        }

        for (int kind = 0; kind < row.Length; kind++)
        {
            int zeros = row[kind] == 0 ? 0 : exponents[kind] - unit;
            for (; zeros > 0 && row[kind] <= ulong.MaxValue / 10; zeros--)
            {
                row[kind] *= 10;
            }

            if (zeros > 0)
            {
                (_zeros ??= new short[_digits.Length])[(agent * _kinds) + kind] = (short)zeros;
            }
        }

        return (short)(unit == int.MaxValue ? 0 : unit);
    }
}
