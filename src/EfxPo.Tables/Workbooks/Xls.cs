using System.Text;
using EfxPo.Tables.Sheets;
using ExcelDataReader;

namespace EfxPo.Tables.Workbooks;

/// <summary>The binary workbooks of Excel 97 to 2003.</summary>
internal static class Xls
{
    // ExcelDataReader puts a time without a date on the last day of 1899.
    private static readonly DateTime NoDay = new(1899, 12, 31);

    public static IExcelDataReader Open(Stream content)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance); // It asks for Windows-1252.
        return ExcelReaderFactory.CreateReader(content, new ExcelReaderConfiguration { LeaveOpen = true });
    }

    public static List<Tab> TabsOf(IExcelDataReader reader, HashSet<XlsErrors.Cell> errors)
    {
        List<Tab> tabs = [];
        do
        {
            int tab = tabs.Count;
            bool isVisible = reader.VisibleState is null or "visible";
            tabs.Add(new Tab(reader.Name, isVisible, flaws => CellsOf(reader, tab, errors, flaws)));
        }
        while (reader.NextResult());
        return tabs;
    }

    private static IEnumerable<TabCell> CellsOf(
        IExcelDataReader reader, int tab, HashSet<XlsErrors.Cell> errors, List<Flaw> flaws)
    {
        reader.Reset();
        for (int skipped = 0; skipped < tab; skipped++)
        {
            reader.NextResult();
        }

        flaws.AddRange((reader.MergeCells ?? []).SelectMany(
            cells => Flaw.Covered(cells.FromRow + 1, cells.FromColumn, cells.ToRow + 1, cells.ToColumn)));
        for (int line = 1; reader.Read(); line++)
        {
            for (int column = 0; column < reader.FieldCount; column++)
            {
                if ((errors.Contains(new(tab, line, column)) ? FlawKind.Error : reader.GetValue(column)) is { } value)
                {
                    value = value is DateTime time && time.Date == NoDay ? time.TimeOfDay : value;
                    yield return new TabCell(line, column, IsHidden: reader.RowHeight == 0, value);
                }
            }
        }
    }
}
