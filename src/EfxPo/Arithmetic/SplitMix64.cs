namespace EfxPo.Arithmetic;

/// <summary>The generator of Steele, Lea and Flood, behind every draw. Its arithmetic is modulo 2^64.</summary>
internal static class SplitMix64
{
    /// <summary>The output at this place, counted from 1. No two places have the same.</summary>
    public static ulong Output(ulong seed, ulong place)
    {
        unchecked
        {
            ulong mixed = seed + (place * 0x9E37_79B9_7F4A_7C15);
            mixed = (mixed ^ (mixed >> 30)) * 0xBF58_476D_1CE4_E5B9;
            mixed = (mixed ^ (mixed >> 27)) * 0x94D0_49BB_1331_11EB;
            return mixed ^ (mixed >> 31);
        }
    }
}
