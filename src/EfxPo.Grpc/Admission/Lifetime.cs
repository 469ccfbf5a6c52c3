using System.Diagnostics;

namespace EfxPo.Grpc.Admission;

/// <summary>How long a stream or a connection may go on.</summary>
/// <param name="Began">A <see cref="Stopwatch"/> timestamp.</param>
/// <param name="Length">Null is for ever.</param>
internal sealed record Lifetime(long Began, TimeSpan? Length)
{
    public TimeSpan Left => Length - Stopwatch.GetElapsedTime(Began) ?? TimeSpan.MaxValue;

    public bool IsOver => Left <= TimeSpan.Zero;

    /// <summary>
    /// From now, and within a tenth either way, so that clients do not all come back at once. Zero is for ever.
    /// </summary>
    public static Lifetime About(TimeSpan age) =>
        new(Stopwatch.GetTimestamp(), age == TimeSpan.Zero ? null : age * (0.9 + (0.2 * Random.Shared.NextDouble())));
}
