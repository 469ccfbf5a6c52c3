namespace EfxPo.Cli.Workbooks;

/// <summary>A sheet of a workbook, whatever its format.</summary>
/// <param name="Name">As on its tab.</param>
/// <param name="IsVisible">Whether it has a tab on the screen.</param>
/// <param name="Cells">The filled ones, row by row from the left. They are read anew each time.</param>
internal sealed record Tab(string Name, bool IsVisible, IEnumerable<TabCell> Cells);
