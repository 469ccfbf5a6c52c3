using EfxPo.Cli.Terminals;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;
using ExcelDataReader;

namespace EfxPo.Cli.Workbooks;

/// <summary>Reads one sheet of an Excel workbook.</summary>
internal static class Workbook
{
    /// <param name="content">Seekable, and at its start.</param>
    /// <param name="isZip">Whether it is xlsx and not xls.</param>
    /// <param name="choice">What the user has said.</param>
    /// <param name="reading">Of the whole file.</param>
    public static Sheet Read(Stream content, bool isZip, SheetChoice choice, Reading reading)
    {
        try
        {
            if (!isZip)
            {
                using IExcelDataReader reader = Xls.Open(content);
                return Choose(Xls.TabsOf(reader), choice, reading);
            }

            ZipCheck.Run(content, reading);
            using var xlsx = new Xlsx(content);
            return Choose(xlsx.Tabs, choice, reading);
        }
        catch (Exception damage) when (
            damage is not (ToolException or TableException or OutOfMemoryException or OperationCanceledException))
        {
            // The libraries let through whatever their zip, XML and number parsers throw.
            throw new ToolException(
                $"{reading.Source} cannot be read as a workbook ({damage.Message.TrimEnd('.')}); "
                + "save it again as xlsx or CSV, without a password");
        }
    }

    /// <summary>The sheet that was named, or else the first visible one that could be a table of values.</summary>
    private static Sheet Choose(Tab[] tabs, SheetChoice choice, Reading reading)
    {
        (Sheet Sheet, List<int> Hidden)? chosen = null;
        foreach (Tab tab in tabs.Where(tab => choice.Name is null
            ? tab.IsVisible
            : tab.Name.Trim().Equals(choice.Name.Trim(), StringComparison.OrdinalIgnoreCase)))
        {
            string source = reading.Source + (tabs.Length > 1 ? $", sheet {ScreenText.Quote(tab.Name)}" : "");
            var sheet = new Sheet(reading with { Source = source }, separator: null);
            List<int> hidden = Fill(sheet, tab, keepHidden: choice.KeepHiddenRows != false);
            bool hasValues = Enumerable.Range(0, sheet.Rows).Any(row => sheet.QuantitiesIn(row) >= 2);
            chosen = hasValues || chosen is not { Sheet.Rows: > 0 } ? (sheet, hidden) : chosen;
            if (hasValues)
            {
                break;
            }
        }

        string[] names =
            [.. tabs.Where(tab => tabs.Length == 1 || tab.Cells.Any()).Select(tab => ScreenText.Quote(tab.Name))];
        string another = $"pass {choice.Flag} with one of {string.Join(", ", names)}";
        if (chosen is not (Sheet found, List<int> lines))
        {
            string missing = choice.Name is null ? "visible sheet" : $"sheet {ScreenText.Quote(choice.Name)}";
            throw new ToolException($"{reading.Source} has no {missing}; {another}");
        }

        if (choice.Name is null && names.Length > 1)
        {
            var way = WayOut.Mend($"for another, {another}");
            reading.OnNote(new Remark(new Place(found.Source), "is read", way) { IsOfPlace = true });
        }

        if (choice.KeepHiddenRows is null && lines.Count > 0)
        {
            reading.Note(
                new Place(found.Source, lines[0]),
                lines.Count == 1
                    ? "this row is hidden, but is read"
                    : $"{lines.Count} rows from here on are hidden, but are read",
                WayOut.Mend("pass --hidden-rows skip to read only what the sheet shows"));
        }

        return found.Filled();
    }

    /// <summary>Copies a tab's cells, and returns the lines of its hidden rows.</summary>
    private static List<int> Fill(Sheet sheet, Tab tab, bool keepHidden)
    {
        List<int> hidden = [];
        (int line, int width) = (0, 0);
        foreach (TabCell cell in tab.Cells)
        {
            if (cell.Line != line)
            {
                if (width > 0)
                {
                    sheet.EndRow(line);
                }

                if (cell.Line > line + 1)
                {
                    sheet.EndRow(line + 1); // One blank row stands for all of them.
                }

                (line, width) = cell.Line > line ? (cell.Line, 0) : throw OutOfOrder(cell);
                hidden.AddRange(cell.IsHidden ? [line] : []);
            }

            if (keepHidden || !cell.IsHidden)
            {
                for (width = cell.Column >= width ? width : throw OutOfOrder(cell); width++ < cell.Column;)
                {
                    sheet.AddCell(line, []);
                }

                sheet.AddCell(line, cell.Text, cell.IsNumber);
            }
        }

        sheet.EndRow(line);
        return hidden;
    }

    private static InvalidDataException OutOfOrder(TabCell cell) =>
        new($"the cells of row {cell.Line} are out of order");
}
