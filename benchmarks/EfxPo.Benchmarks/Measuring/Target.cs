namespace EfxPo.Benchmarks.Measuring;

/// <summary>What a ratio compares, and the bound that it should keep, if any.</summary>
internal sealed record Target(string Quantity, double? Bound)
{
    public static Target SpeedReported { get; } = new("speed", null);

    private bool MoreIsBetter => Quantity == "speed";

    public static Target SpeedAtLeast(double bound) => new("speed", bound);

    public static Target TimeAtMost(double bound) => new("time", bound);

    public static Target SizeAtMost(double bound) => new("size", bound);

    /// <summary>From two costs: seconds or bytes.</summary>
    public double Ratio(double ours, double theirs) => MoreIsBetter ? theirs / ours : ours / theirs;

    public string Judge(double figure)
    {
        bool holds = MoreIsBetter ? figure >= Bound : figure <= Bound;
        return Bound is null ? "" : $"{(MoreIsBetter ? "≥" : "≤")} {Bound}{(holds ? "" : ", **missed**")}";
    }
}
