using System.Numerics;
using System.Runtime.CompilerServices;
using EfxPo.Arithmetic;
using EfxPo.Input;
using EfxPo.Memory;

namespace EfxPo.TwoKinds.Ranking;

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
    private const int CoarseBits = 19;
    private const int CoarseDroppedBits = Binary64.FractionBits - CoarseBits;

    // Two unequal ratios differ by at least 2^−128 of their size, so fine keys lie within 2^29 of Tie.
    private const uint Tie = 0xD000_0000;
    private const long FineBias = Binary64.ExponentBias - 130;

    // Between the two lie the leading 29 bits of lottery tickets.
    private const uint FirstTicket = 0x8800_0000;
    private const int TicketBits = 29;

    private static Cells Coarse => new(CoarseBits);

    private static Cells Fine => new(fractionBits: 22);

    /// <summary>Whether rows that share this key are known to be tied.</summary>
    public static bool IsExact(uint key) => key is Idle or ZeroRatio or Tie or InfiniteRatio;

    /// <summary>The key that tells tied rows apart by lot.</summary>
    public static uint OfTicket(ulong ticket) => FirstTicket + (uint)(ticket >> (64 - TicketBits));

    public static bool IsOfTicket(uint key) => key is >= FirstTicket and < FirstTicket + (1 << TicketBits);

    /// <summary>Writes each row's <see cref="Entry"/>, with the key that <see cref="Of"/> gives it.</summary>
    public static void Fill(scoped in ValueColumns values, Span<ulong> entries, CancellationToken cancellation)
    {
        int row = 0;
        while ((row = FillWhileEstimatesHold(values, entries, row)) < values.Rows)
        {
            for (int end = Math.Min(row + Vector<ulong>.Count, values.Rows); row < end; row++)
            {
                cancellation.ThrowIfCancellationRequested();
                entries[row] = Entry.Of(Of(values[row]), row);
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

    /// <summary>Returns the row of the first vector that needs exact arithmetic, or else the number of rows.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)] // On its own, the loop keeps everything in registers.
    private static int FillWhileEstimatesHold(scoped in ValueColumns values, Span<ulong> entries, int start)
    {
        ReadOnlySpan<ulong> first = values.First, second = values.Second[..first.Length];
        entries = entries[..first.Length];
        int last = first.Length - Vector<ulong>.Count;
        if (!Vector.IsHardwareAccelerated || last < 0)
        {
            return start;
        }

        // A span of words is far shorter than 2^31.
        unchecked
        {
            (bool areDoubles, Vector<ulong> mask) = (values.AreDoubles, Vector.Create(values.Mask));
            for (int next = start; next < first.Length; next += Vector<ulong>.Count)
            {
                // The last vector overlaps the one before it.
                int row = Math.Min(next, last);
                Vector<ulong> a = Vectors.Load(first, row) & mask, b = Vectors.Load(second, row) & mask;
                if (!areDoubles)
                {
                    a = Vector.AsVectorUInt64(Vector.ConvertToDouble(a));
                    b = Vector.AsVectorUInt64(Vector.ConvertToDouble(b));
                }

                if (!TryEstimateModerate(a, b, out Vector<ulong> keys) && !TryEstimate(a, b, out keys))
                {
                    return next;
                }

                Vector<ulong> rows = Vector.Create((ulong)(uint)row) + Vector<ulong>.Indices;
                Vectors.Store((keys << Entry.RowBits) | rows, entries, row);
            }
        }

        return first.Length;
    }

    /// <summary>A short cut for values from 2^−256 to 2^256, whose quotient cannot overflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryEstimateModerate(Vector<ulong> a, Vector<ulong> b, out Vector<ulong> keys)
    {
        const ulong Least = Binary64.One - (256 * Binary64.SmallestNormal), Width = 512 * Binary64.SmallestNormal;

        // Dividing a subnormal can take a hundred times as long, so this comes first.
        Vector<ulong> aboveLeast = (a - Vector.Create(Least)) | (b - Vector.Create(Least));
        if ((aboveLeast & Vector.Create(~(Width - 1))) != Vector<ulong>.Zero)
        {
            keys = default;
            return false;
        }

        Vector<ulong> bits =
            Vector.AsVectorUInt64(Vector.AsVectorDouble(b) / Vector.AsVectorDouble(a)) + Vector.Create(Cells.Offset);
        keys = (bits >> CoarseDroppedBits) + Vector.Create((ulong)CoarseBias << CoarseBits);
        return Vector.GreaterThanAll(FromEdge(bits), Vector.Create((long)(2 * Cells.Margin)));
    }

    /// <summary><see cref="Of"/> for a vector of doubles. It fails if any of them needs exact arithmetic.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryEstimate(Vector<ulong> a, Vector<ulong> b, out Vector<ulong> keys)
    {
        Vector<ulong> bits = Vector.AsVectorUInt64(Mantissas(b) / Mantissas(a)) + Vector.Create(Cells.Offset);
        Vector<ulong> exponents =
            (b >> Binary64.FractionBits) - (a >> Binary64.FractionBits) + Vector.Create((ulong)CoarseBias);
        keys = (bits >> CoarseDroppedBits) + (exponents << CoarseBits);

        Vector<ulong> noFirst = Vector.IsZero(a);
        keys = Vector.ConditionalSelect(noFirst, Vector.Create<ulong>(InfiniteRatio), keys);
        keys =
            Vector.ConditionalSelect(Vector.IsZero(b), Vector.AndNot(Vector.Create<ulong>(ZeroRatio), noFirst), keys);

        Vector<long> onEdge = Vector.LessThanOrEqual(FromEdge(bits), Vector.Create((long)(2 * Cells.Margin)));
        return (Vector.AsVectorUInt64(onEdge) | AreSubnormal(a) | AreSubnormal(b)) == Vector<ulong>.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<long> FromEdge(Vector<ulong> bits) =>
        Vector.AsVectorInt64((bits + Vector.Create(Cells.Margin)) & Vector.Create((1UL << CoarseDroppedBits) - 1));

    private static double Mantissa(ulong bits) =>
        BitConverter.UInt64BitsToDouble((bits & Binary64.FractionMask) | Binary64.One);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Mantissas(Vector<ulong> bits) =>
        Vector.AsVectorDouble((bits & Vector.Create(Binary64.FractionMask)) | Vector.Create(Binary64.One));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ulong> AreSubnormal(Vector<ulong> bits) =>
        Vector.LessThan(bits - Vector<ulong>.One, Vector.Create(Binary64.FractionMask));
}
