namespace EfxPo.Grpc.Solving;

/// <summary>What an answer takes beyond what its request's bytes suggest. For a plain instance, nothing.</summary>
/// <param name="Weight">Time, as the bytes of a plain batch that takes as long.</param>
/// <param name="Segments">The most segments beyond those that any result has room for.</param>
internal readonly record struct Surcharge(long Weight, int Segments)
{
    /// <summary>The segments that any result has room for.</summary>
    public const int FreeSegments = 8;

    /// <summary>The most that one segment takes, encoded and while it is measured, beside its rows.</summary>
    public const int BytesPerSegment = 80;

    private const int WeightPerRow = 18;

    public static Surcharge Of(SolveCost cost, int rows) => new(
        WeightPerRow * Math.Max(cost.PlainRows - rows, 0), Math.Max(cost.MostSegments - FreeSegments, 0));

    public static Surcharge operator +(Surcharge x, Surcharge y) => new(x.Weight + y.Weight, x.Segments + y.Segments);
}
