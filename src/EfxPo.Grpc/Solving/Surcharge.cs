namespace EfxPo.Grpc.Solving;

/// <summary>What an answer takes beyond what its request's bytes suggest. For a plain instance, nothing.</summary>
/// <param name="Effort">Its <see cref="Solving.Effort.Metered"/> work.</param>
/// <param name="Segments">The most segments beyond those that any result has room for.</param>
internal readonly record struct Surcharge(long Effort, int Segments)
{
    /// <summary>The segments that any result has room for.</summary>
    public const int FreeSegments = 8;

    /// <summary>The most that one segment takes, encoded and while it is measured, beside its rows.</summary>
    public const int BytesPerSegment = 80;

    /// <summary>For a problem, whose size says little of its time: a small one can take seconds.</summary>
    public static Surcharge Unknown => new(Solving.Effort.Long, Segments: 0);

    public static Surcharge Of(SolveCost cost, int rows) => new(
        Solving.Effort.PerRow * Math.Max(cost.PlainRows - rows, 0), Math.Max(cost.MostSegments - FreeSegments, 0));

    public static Surcharge operator +(Surcharge x, Surcharge y) => new(x.Effort + y.Effort, x.Segments + y.Segments);
}
