using System.Numerics;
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

    public Valuation this[int row] => new(First[row] & _mask, Second[row] & _mask, AreDoubles);

    /// <summary>One vector's worth of rows, from <paramref name="row"/> on.</summary>
    public (Vector<ulong> First, Vector<ulong> Second) VectorsAt(int row) =>
        (Vector.Create(First[row..]) & Vector.Create(_mask), Vector.Create(Second[row..]) & Vector.Create(_mask));
}
