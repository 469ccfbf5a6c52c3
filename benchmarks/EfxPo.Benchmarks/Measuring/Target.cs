namespace EfxPo.Benchmarks.Measuring;

/// <summary>Which way a ratio is taken, and the bound that it should keep, if any.</summary>
internal sealed record Target(bool IsSpeed, double? Bound)
{
    public static Target SpeedReported { get; } = new(IsSpeed: true, Bound: null);

    public static Target TimeReported { get; } = new(IsSpeed: false, Bound: null);

    public static Target SpeedAtLeast(double bound) => new(IsSpeed: true, bound);

    public static Target TimeAtMost(double bound) => new(IsSpeed: false, bound);

    public double Ratio(double ourSeconds, double theirSeconds) =>
        IsSpeed ? theirSeconds / ourSeconds : ourSeconds / theirSeconds;

    public string Judge(double ratio) => Bound is not { } bound ? ""
        : IsSpeed ? $"≥ {bound}{(ratio >= bound ? "" : ", **missed**")}"
        : $"≤ {bound}{(ratio <= bound ? "" : ", **missed**")}";
}
