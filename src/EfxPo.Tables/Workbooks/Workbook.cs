using EfxPo.Tables.Layout;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;
using ExcelDataReader;

namespace EfxPo.Tables.Workbooks;

/// <summary>Reads one sheet of an Excel workbook.</summary>
internal static class Workbook
{
    /// <param name="content">Seekable, and at its start.</param>
    /// <param name="isZip">Whether it is xlsx and not xls.</param>
    /// <param name="settings">What the user has said.</param>
    /// <param name="choice">The setting that names the sheet.</param>
    /// <param name="reading">Of the whole file.</param>
    public static Sheet Read(Stream content, bool isZip, TableSettings settings, Setting choice, Reading reading)
    {
        try
        {
            if (!isZip)
            {
                using IExcelDataReader reader = Xls.Open(content);
                return Choose(Xls.TabsOf(reader, XlsErrors.Of(content)), settings, choice, reading);
            }

            using var package = new Package(content, reading);
            return Choose(new Xlsx(package, reading).Tabs, settings, choice, reading);
        }
        catch (Exception damage) when (
            damage is not (TableException or OutOfMemoryException or OperationCanceledException))
        {
            // The zip, XML and number parsers each throw in their own way.
            throw TableException.Of(
                reading.Source,
                $"cannot be read as a workbook ({UserText.Escape(damage.Message.TrimEnd('.'))})",
                WayOut.Mend("save it again as xlsx or CSV, without a password"));
        }
    }

    /// <summary>The sheet that was named, or else the first visible one that could be a table of values.</summary>
    private static Sheet Choose(List<Tab> tabs, TableSettings settings, Setting choice, Reading reading)
    {
        (string? name, string? hiddenRows) = (settings[choice], settings.Choice(Setting.HiddenRows));
        (Sheet Sheet, List<int> Hidden, int Promise)? chosen = null;
        foreach (Tab tab in tabs.Where(tab =>
            name is null ? tab.IsVisible : tab.Name.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)))
        {
            string source = reading.Source + (tabs.Count > 1 ? $", sheet {UserText.Quote(tab.Name)}" : "");
            var sheet = new Sheet(reading with { Source = source }, separator: null);
            List<int> hidden = Fill(sheet, tab, keepHidden: hiddenRows != "skip");
            IEnumerable<int> numbers = Enumerable.Range(0, sheet.Rows).Select(sheet.QuantitiesIn);
            int promise = numbers.Any(count => count >= 2) ? 2 : numbers.Any(count => count == 1) ? 1 : 0;
            chosen = chosen is not { Sheet.Rows: > 0 } || promise > chosen.Value.Promise
                ? (sheet, hidden, promise)
                : chosen;
            if (promise == 2)
            {
                break;
            }
        }

        Tab[] filled = [.. tabs.Where(tab => tabs.Count == 1 || tab.Cells([]).Any())];
        var another = new WayOut(choice, null, $"with one of {UserText.List(filled, tab => UserText.Quote(tab.Name))}");
        if (chosen is not (Sheet found, List<int> lines, _))
        {
            string missing = name is null ? "visible sheet" : $"sheet {UserText.Quote(name)}";
            throw TableException.Of(reading.Source, $"has no {missing}", another);
        }

        if (name is null && filled.Length > 1)
        {
            WayOut way = another with { Advice = $"{another.Advice} for another" };
            reading.OnNote(new Remark(new Place(found.Source), "is read", way) { IsOfPlace = true });
        }

        if (hiddenRows is null && lines.Count > 0)
        {
            new Table(found, 0, hasHeader: false, settings).Doubt(
                new Place(found.Source, lines[0]),
                lines.Count == 1 ? "this row is hidden" : $"{lines.Count} rows from here on are hidden",
                lines.Count == 1 ? "is read" : "are read",
                new WayOut(Setting.HiddenRows, "skip", "to read only what the sheet shows"),
                new WayOut(Setting.HiddenRows, "keep", "to read all"));
        }

        return found.Filled();
    }

    /// <summary>Copies a tab's cells, and returns the lines of its hidden rows.</summary>
    private static List<int> Fill(Sheet sheet, Tab tab, bool keepHidden)
    {
        List<int> hidden = [];
        (int line, int width) = (0, 0);
        foreach (TabCell cell in tab.Cells(sheet.Flaws))
        {
            if (cell.Value is FlawKind flaw)
            {
                sheet.Flaws.AddRange(keepHidden || !cell.IsHidden ? [new Flaw(flaw, cell.Line, cell.Column)] : []);
                continue;
            }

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
        HashSet<int> unread = keepHidden ? [] : [.. hidden];
        sheet.Flaws.RemoveAll(flaw => flaw.Kind != FlawKind.Merged && unread.Contains(flaw.Line));
        return hidden;
    }

    private static InvalidDataException OutOfOrder(TabCell cell) =>
        new($"the cells of row {cell.Line} are out of order");
}
