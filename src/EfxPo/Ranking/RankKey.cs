using System.Numerics;
using System.Runtime.CompilerServices;
using EfxPo.Arithmetic;
using EfxPo.Input;

namespace EfxPo.Ranking;

/// <summary>
/// A 32-bit stand-in for a ratio. A key is a function of the exact ratio and never falls as the ratio rises, so rows
/// with different keys are in their true order, and only rows that share a key need a closer look.
/// </summary>
internal static class RankKey
{
    private const uint Idle = 0;
    private const uint ZeroRatio = 1;
    private const uint InfiniteRatio = uint.MaxValue;

    // Ratios of doubles lie within 2^±2098. With this bias their keys run from 2^23 to 0x8400_0000.
    private const long CoarseBias = 1100;

    // Two unequal ratios differ by at least 2^−128 of their size, so fine keys lie within 2^29 of Tie.
    private const uint Tie = 0xD000_0000;
    private const long FineBias = Binary64.ExponentBias - 130;

    // Between the two lie the leading 29 bits of lottery tickets.
    private const uint FirstTicket = 0x8800_0000;
    private const int TicketBits = 29;

    private static Cells Coarse => new(fractionBits: 19);

    private static Cells Fine => new(fractionBits: 22);

    /// <summary>Whether rows that share this key are known to be tied.</summary>
    public static bool IsExact(uint key) => key is Idle or ZeroRatio or Tie or InfiniteRatio;

    /// <summary>The key that tells tied rows apart by lot.</summary>
    public static uint OfTicket(ulong ticket) => FirstTicket + (uint)(ticket >> (64 - TicketBits));

    public static bool IsOfTicket(uint key) => key is >= FirstTicket and < FirstTicket + (1 << TicketBits);

    /// <summary>Writes each row's <see cref="Entry"/>, with the key that <see cref="Of"/> gives it.</summary>
    public static void Fill(ValueColumns values, Span<ulong> entries, CancellationToken cancellation)
    {
        int lanes = Vector<ulong>.Count;
        if (!Vector.IsHardwareAccelerated || values.Rows < lanes)
        {
            FillSingly(values, entries, 0, values.Rows, cancellation);
            return;
        }

        for (int next = 0; next < values.Rows; next += lanes)
        {
            // The last vector overlaps the one before it.
            int row = Math.Min(next, values.Rows - lanes);
            if (TryEstimate(values, row, out Vector<ulong> keys))
            {
                ((keys << Entry.RowBits) | (Vector.Create((ulong)row) + Vector<ulong>.Indices)).CopyTo(entries[row..]);
            }
            else
            {
                FillSingly(values, entries, row, row + lanes, cancellation);
            }
        }
    }

    /// <summary>The coarse key: the leading bits of the ratio.</summary>
    public static uint Of(Valuation agent)
    {
        if (agent.First == 0 || agent.Second == 0)
        {
            return agent.Second > 0 ? InfiniteRatio : agent.First > 0 ? ZeroRatio : Idle;
        }

        ulong a = agent.IsDouble ? agent.First : BitConverter.DoubleToUInt64Bits(agent.First);
        ulong b = agent.IsDouble ? agent.Second : BitConverter.DoubleToUInt64Bits(agent.Second);
        if (!Binary64.IsSubnormal(a) && !Binary64.IsSubnormal(b)
            && Coarse.TryEstimate(Mantissa(b) / Mantissa(a), out long cell))
        {
            // Mantissas and exponents are divided apart, because the whole quotient could overflow.
            long exponent = (long)(b >> Binary64.FractionBits) - (long)(a >> Binary64.FractionBits);
            return (uint)(cell + ((exponent + CoarseBias) << Coarse.FractionBits));
        }

        Ratio ratio = agent.ToRatio();
        var power = BigInteger.Pow(10, Math.Abs(ratio.Exponent));
        cell = ratio.Exponent >= 0
            ? Coarse.Exactly(ratio.Second * power, ratio.First)
            : Coarse.Exactly(ratio.Second, ratio.First * power);
        return (uint)(cell + (CoarseBias << Coarse.FractionBits));
    }

    /// <summary>
    /// The fine key: the leading bits of how far a ratio is from a pivot that shared its key. Being so close, the two
    /// cross-multiply within 128 bits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Near(Ratio ratio, Ratio pivot)
    {
        (UInt128 numerator, UInt128 denominator) = ratio.Over(pivot);
        return numerator == denominator ? Tie : Apart(numerator, denominator);
    }

    private static uint Apart(UInt128 numerator, UInt128 denominator)
    {
        bool above = numerator > denominator;
        UInt128 gap = above ? numerator - denominator : denominator - numerator;
        if (!Fine.TryEstimate(Wide.Approximate(gap) / Wide.Approximate(denominator), out long cell))
        {
            cell = Fine.Exactly(gap, denominator);
        }

        uint distance = (uint)(cell - (FineBias << Fine.FractionBits));
        return above ? Tie + distance : Tie - distance;
    }

    private static void FillSingly(
        ValueColumns values, Span<ulong> entries, int start, int end, CancellationToken cancellation)
    {
        for (int row = start; row < end; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            entries[row] = Entry.Of(Of(values[row]), row);
        }
    }

    /// <summary><see cref="Of"/> for a vector of rows. It fails if any of them needs exact arithmetic.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryEstimate(ValueColumns values, int row, out Vector<ulong> keys)
    {
        (Vector<ulong> a, Vector<ulong> b) = values.VectorsAt(row);
        if (!values.AreDoubles)
        {
            (a, b) =
                (Vector.AsVectorUInt64(Vector.ConvertToDouble(a)), Vector.AsVectorUInt64(Vector.ConvertToDouble(b)));
        }

        Vector<ulong> bits = Vector.AsVectorUInt64(Mantissas(b) / Mantissas(a)) + Vector.Create(Cells.Offset);
        Vector<ulong> exponents =
            (b >> Binary64.FractionBits) - (a >> Binary64.FractionBits) + Vector.Create((ulong)CoarseBias);
        keys = (bits >> Coarse.DroppedBits) + (exponents << Coarse.FractionBits);

        Vector<ulong> noFirst = Vector.IsZero(a);
        keys = Vector.ConditionalSelect(noFirst, Vector.Create<ulong>(InfiniteRatio), keys);
        keys =
            Vector.ConditionalSelect(Vector.IsZero(b), Vector.AndNot(Vector.Create<ulong>(ZeroRatio), noFirst), keys);

        Vector<ulong> fromEdge = (bits + Vector.Create(Cells.Margin)) & Vector.Create(Coarse.DroppedMask);
        Vector<ulong> onEdge = Vector.LessThanOrEqual(fromEdge, Vector.Create(2 * Cells.Margin));
        return (onEdge | AreSubnormal(a) | AreSubnormal(b)) == Vector<ulong>.Zero;
    }

    private static double Mantissa(ulong bits) =>
        BitConverter.UInt64BitsToDouble((bits & Binary64.FractionMask) | Binary64.One);

    private static Vector<double> Mantissas(Vector<ulong> bits) =>
        Vector.AsVectorDouble((bits & Vector.Create(Binary64.FractionMask)) | Vector.Create(Binary64.One));

    private static Vector<ulong> AreSubnormal(Vector<ulong> bits) =>
        Vector.LessThan(bits - Vector<ulong>.One, Vector.Create(Binary64.FractionMask));
}
