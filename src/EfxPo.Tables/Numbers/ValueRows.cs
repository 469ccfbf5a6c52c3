using System.Numerics;
using System.Runtime.CompilerServices;

namespace EfxPo.Tables.Numbers;

/// <summary>
/// What one copy of each kind is worth to each row, as the table says. Only the ratios within a row matter to a solver,
/// so each row goes to it in a unit of its own, with nothing rounded.
/// </summary>
/// <param name="cells">Row by row.</param>
/// <param name="kinds">The length of a row.</param>
internal sealed class ValueRows(ExactNumber[] cells, int kinds)
{
    private static readonly UInt128 LargestTenth = UInt128.MaxValue / 10;

    private int? _firstWide;

    public int Kinds => kinds;

    public int Rows => cells.Length / kinds;

    /// <summary>Whether every row can be scaled to integers below 2^64. If not, all go as doubles.</summary>
    public bool AreIntegers => FirstWide == Rows;

    /// <summary>The first row that cannot, or else the number of rows.</summary>
    public int FirstWide => _firstWide ??= FindWide();

    public ExactNumber this[int row, int kind] => cells[(row * kinds) + kind];

    /// <summary>All of one row's amounts have the same exponent, so their units compare.</summary>
    public Amount Of(int row, int kind) => new(Units(this[row, kind], UnitOf(Row(row))), UnitOf(Row(row)));

    /// <inheritdoc cref="Of"/>
    public Amount WorthOf(int row, ReadOnlySpan<ulong> copies)
    {
        (BigInteger worth, int unit) = (0, UnitOf(Row(row)));
        for (int kind = 0; kind < kinds; kind++)
        {
            worth += copies[kind] == 0 ? 0 : Units(this[row, kind], unit) * copies[kind];
        }

        return new Amount(worth, unit);
    }

    /// <summary>A whole row in one power of ten: by default that of <see cref="Of"/>.</summary>
    public BigInteger[] UnitsOf(int row, int? exponent = null)
    {
        int unit = exponent ?? UnitOf(Row(row));
        return [.. Row(row).ToArray().Select(value => Units(value, unit))];
    }

    /// <summary>Whether one row is a multiple of another. A row of zeros is like nothing but zeros.</summary>
    [MethodImpl(PerRow.Optimised)]
    public bool HaveOneRatio(int row, int other)
    {
        int pivot = -1;
        for (int kind = 0; kind < kinds; kind++)
        {
            (ExactNumber mine, ExactNumber theirs) = (this[row, kind], this[other, kind]);
            if (mine.Digits == 0 || theirs.Digits == 0 ? mine != theirs
                : pivot >= 0 && !AreEqualProducts(mine, this[other, pivot], theirs, this[row, pivot]))
            {
                return false;
            }

            pivot = mine.Digits == 0 ? pivot : kind;
        }

        return true;
    }

    /// <summary>A row as integers, if they <see cref="AreIntegers"/>.</summary>
    public void CopyTo(int row, Span<ulong> integers)
    {
        if (!TryCopyTo(row, integers))
        {
            throw new InvalidOperationException("The values are doubles.");
        }
    }

    /// <summary>A row as doubles, unless they <see cref="AreIntegers"/>.</summary>
    public void CopyTo(int row, Span<double> doubles)
    {
        if (!TryCopyTo(row, doubles))
        {
            throw new InvalidOperationException("The values are integers.");
        }
    }

    /// <summary>Doubles that stand for numbers in the row's ratios.</summary>
    public bool TryCopyTo(int row, Span<double> doubles)
    {
        static bool TryEach(ReadOnlySpan<ExactNumber> numbers, Span<double> doubles)
        {
            int done = 0;
            while (done < numbers.Length && numbers[done].TryGetDouble(out doubles[done]))
            {
                done++;
            }

            return done == numbers.Length;
        }

        return TryEach(Row(row), doubles)
            || (LowestTerms(row) is { } terms && TryEach([.. terms.Select(term => ExactNumber.Of(term, 0))], doubles));
    }

    public ValueRows Without(IReadOnlySet<int> rows) =>
        rows.Count == 0 ? this : new([.. cells.Where((_, cell) => !rows.Contains(cell / kinds))], kinds);

    /// <summary>The largest power of ten of which all values are multiples.</summary>
    [MethodImpl(PerRow.Optimised)]
    private static int UnitOf(ReadOnlySpan<ExactNumber> row)
    {
        int unit = int.MaxValue;
        foreach (ExactNumber value in row)
        {
            unit = value.Digits == 0 ? unit : Math.Min(unit, value.Exponent);
        }

        return unit == int.MaxValue ? 0 : unit;
    }

    private static BigInteger Units(ExactNumber value, int unit) =>
        value.Digits == 0 ? 0 : value.Digits * BigInteger.Pow(10, value.Exponent - unit);

    private static bool AreEqualProducts(ExactNumber a, ExactNumber b, ExactNumber c, ExactNumber d)
    {
        (UInt128 one, UInt128 two) = (Math.BigMul(a.Digits, b.Digits), Math.BigMul(c.Digits, d.Digits));
        int tens = a.Exponent + b.Exponent - c.Exponent - d.Exponent;
        (one, two) = tens < 0 ? (two, one) : (one, two);
        for (tens = Math.Abs(tens); tens > 0 && one < two && one <= LargestTenth; tens--)
        {
            one *= 10;
        }

        return tens == 0 && one == two;
    }

    private ReadOnlySpan<ExactNumber> Row(int row) => cells.AsSpan(row * kinds, kinds);

    private int FindWide()
    {
        (int row, int rows, ulong[] integers) = (0, Rows, new ulong[kinds]);
        while (row < rows && TryCopyTo(row, integers))
        {
            row++;
        }

        return row;
    }

    [MethodImpl(PerRow.Optimised)]
    private bool TryCopyTo(int row, Span<ulong> integers)
    {
        ReadOnlySpan<ExactNumber> values = Row(row);
        for (int kind = 0, unit = UnitOf(values); kind < values.Length; kind++)
        {
            if (!values[kind].TryGetWhole(unit, out integers[kind]))
            {
                return LowestTerms(row) is { } terms && terms.AsSpan().TryCopyTo(integers);
            }
        }

        return true;
    }

    /// <summary>For a row that is not all zeros. Null if they pass 64 bits.</summary>
    private ulong[]? LowestTerms(int row)
    {
        BigInteger[] units = UnitsOf(row);
        BigInteger divisor = units.Aggregate(BigInteger.GreatestCommonDivisor);
        return units.Max() / divisor > ulong.MaxValue ? null : [.. units.Select(each => (ulong)(each / divisor))];
    }
}
