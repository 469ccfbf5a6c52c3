using System.Runtime.InteropServices;
using EfxPo.Arithmetic;

namespace EfxPo.Input;

/// <summary>
/// The two columns of values, doubles or integers alike, as 64-bit words. Either kind is zero, and is ordered, as its
/// word is, so most code need not know which it has.
/// </summary>
internal readonly ref struct ValueColumns
{
    // Clears the sign of −0.0, the only valid double that has one.
    private readonly ulong _mask;

    public ValueColumns(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
        : this(MemoryMarshal.Cast<double, ulong>(first), MemoryMarshal.Cast<double, ulong>(second), areDoubles: true)
    {
    }

    public ValueColumns(ReadOnlySpan<ulong> first, ReadOnlySpan<ulong> second, bool areDoubles = false)
    {
        First = first;
        Second = second;
        _mask = areDoubles ? ~Binary64.SignBit : ulong.MaxValue;
    }

    public ReadOnlySpan<ulong> First { get; }

    public ReadOnlySpan<ulong> Second { get; }

    public bool AreDoubles => _mask != ulong.MaxValue;

    public int Rows => First.Length;

    /// <summary>What makes a word a value. For integers it keeps every bit.</summary>
    public ulong Mask => _mask;

    public Valuation this[int row] => new(First[row] & _mask, Second[row] & _mask, AreDoubles);

    public ValueColumns Slice(int row, int rows) => new(First.Slice(row, rows), Second.Slice(row, rows), AreDoubles);
}
