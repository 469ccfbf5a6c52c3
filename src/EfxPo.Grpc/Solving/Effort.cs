namespace EfxPo.Grpc.Solving;

/// <summary>An estimate of a piece of work's time, as the bytes of a plain batch that takes as long.</summary>
/// <param name="Plain">Work that grows with its input, and runs to its end once it has begun.</param>
/// <param name="Metered">Work that counts its steps and gives way to others. It may be far over its estimate.</param>
internal readonly record struct Effort(long Plain, long Metered = 0)
{
    /// <summary>Handing over so little would cost more than doing it.</summary>
    public const int MostTiny = 8 * 1024;

    /// <summary>A few milliseconds.</summary>
    public const int MostShort = 256 * 1024;

    /// <summary>For work that may be long whatever the size of its input.</summary>
    public const int Long = int.MaxValue;

    /// <summary>Solving one row of a plain instance.</summary>
    public const int PerRow = 18;

    public static implicit operator Effort(long plain) => new(plain);
}
