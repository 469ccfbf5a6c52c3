namespace EfxPo;

/// <summary>What a solve may take, known before it starts, for an edge that budgets and schedules its work.</summary>
/// <param name="Bytes">Working memory and segments at the most, without the lists of rows.</param>
/// <param name="PlainRows">About as many rows as plain instances would have that take as long.</param>
/// <param name="MostSegments">The most segments of its answer.</param>
internal readonly record struct SolveCost(long Bytes, long PlainRows, int MostSegments);
