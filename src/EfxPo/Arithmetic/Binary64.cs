namespace EfxPo.Arithmetic;

/// <summary>The bit layout of a double. Those that are zero or more have the same order as their bits.</summary>
internal static class Binary64
{
    public const int FractionBits = 52;
    public const int ExponentBias = 1023;

    public const ulong SignBit = 1UL << 63;
    public const ulong FractionMask = SmallestNormal - 1;
    public const ulong SmallestNormal = 1UL << FractionBits;
    public const ulong One = (ulong)ExponentBias << FractionBits;
    public const ulong Infinity = 0x7FFUL << FractionBits;

    /// <summary>A subnormal has so few bits that it can be far from the decimal it stands for.</summary>
    public static bool IsSubnormal(ulong bits) => unchecked(bits - 1) < FractionMask; // Zero wraps to the top.
}
