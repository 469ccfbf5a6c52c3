using EfxPo.Tables.Sheets;

namespace EfxPo.Tables.Workbooks;

/// <summary>A sheet of a workbook, whatever its format.</summary>
/// <param name="Name">As on its tab.</param>
/// <param name="IsVisible">Whether it has a tab on the screen.</param>
/// <param name="Cells">
/// Reads the filled ones anew, row by row from the left. It adds to a list the flaws that are not a cell's value.
/// </param>
internal sealed record Tab(string Name, bool IsVisible, Func<List<Flaw>, IEnumerable<TabCell>> Cells);
