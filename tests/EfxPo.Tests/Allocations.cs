namespace EfxPo.Tests;

internal static class Allocations
{
    public static Bundle[] ByRow(this Allocation allocation, int rows) =>
        [.. Enumerable.Range(0, rows).Select(row => allocation.BundleOf(row))];

    /// <summary>Everything that an allocation says, for comparing two.</summary>
    public static string[] Describe(this Allocation allocation) =>
    [
        $"{allocation.Certificate} {allocation.Guarantee} {allocation.LeftOver}",
        .. allocation.Segments.Select((segment, i) =>
            $"{segment} {string.Join(',', allocation.RowsOf(i).ToArray())} {string.Join(',', allocation.RowCountsOf(i).ToArray())}"),
    ];
}
