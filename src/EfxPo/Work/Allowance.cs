namespace EfxPo.Work;

/// <summary>What a caller allows each answer. Only a method that counts its work makes a meter of it.</summary>
/// <param name="Steps">The most steps.</param>
/// <param name="Cancellation">Stops the work.</param>
/// <param name="GiveWay">Called about every 0.1 ms, and may keep the thread waiting while others have a turn.</param>
internal readonly record struct Allowance(long Steps, CancellationToken Cancellation, Action? GiveWay = null)
{
    public static Allowance Unlimited(CancellationToken cancellation) => new(long.MaxValue, cancellation);

    public WorkMeter StartMeter() => new(Steps, Cancellation) { GiveWay = GiveWay };
}
