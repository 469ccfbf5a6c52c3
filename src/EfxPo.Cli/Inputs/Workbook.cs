using System.Globalization;
using System.Text;
using EfxPo.Cli.Terminals;
using EfxPo.Tables.Sheets;
using ExcelDataReader;

namespace EfxPo.Cli.Inputs;

/// <summary>Reads one sheet of an Excel workbook. A formula counts as the value that was last saved for it.</summary>
internal static class Workbook
{
    /// <summary>An xlsx file is a zip archive. An xls file, or one with a password, is a compound document.</summary>
    public static bool Recognises(ReadOnlySpan<byte> bytes) =>
        bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static Sheet Read(Stream content, SheetFile file, Action<string> note)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance); // ExcelDataReader asks for Windows-1252.
        try
        {
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(content);
            return Choose(reader, file, note);
        }
        catch (Exception damage) when (damage is not (ToolException or OutOfMemoryException))
        {
            // The library lets through whatever its zip, XML and number parsers throw.
            throw new ToolException(
                $"{file.File.Name} cannot be read as a workbook ({damage.Message.TrimEnd('.')}); "
                + "save it again as xlsx or CSV, without a password");
        }
    }

    /// <summary>The sheet that was named, or else the first visible one that could be a table of values.</summary>
    private static Sheet Choose(IExcelDataReader reader, SheetFile file, Action<string> note)
    {
        Sheet? chosen = null;
        var names = new List<string>();
        do
        {
            string name = ScreenText.Quote(reader.Name);
            names.AddRange(reader.FieldCount > 0 ? [name] : []);
            bool isCandidate = file.SheetName is null
                ? reader.VisibleState is null or "visible"
                : reader.Name.Trim().Equals(file.SheetName.Trim(), StringComparison.OrdinalIgnoreCase);
            if (isCandidate && (chosen is null || !HasValues(chosen)))
            {
                Sheet sheet = Cells(reader, file.File.Name + (reader.ResultsCount > 1 ? $", sheet {name}" : ""));
                chosen = chosen is not { Rows: > 0 } || HasValues(sheet) ? sheet : chosen;
            }
        }
        while (reader.NextResult());

        string choice = $"pass {file.SheetOption} with one of {string.Join(", ", names)}";
        if (chosen is null)
        {
            string missing = file.SheetName is null ? "visible sheet" : $"sheet {ScreenText.Quote(file.SheetName)}";
            throw new ToolException($"{file.File.Name} has no {missing}; {choice}");
        }

        if (file.SheetName is null && names.Count > 1)
        {
            note($"{chosen.Source} is read; for another, {choice}");
        }

        return chosen;
    }

    private static bool HasValues(Sheet sheet) =>
        Enumerable.Range(0, sheet.Rows).Any(row => sheet.NumbersIn(row) >= 2);

    private static Sheet Cells(IExcelDataReader reader, string source)
    {
        var sheet = new Sheet(source, separator: null);
        for (int line = 1; reader.Read(); line++)
        {
            for (int column = 0; column < reader.FieldCount; column++)
            {
                object? value = reader.GetValue(column);
                sheet.AddCell(Text(value), storedAsNumber: value is double or int);
            }

            sheet.EndRow(line);
        }

        return sheet;
    }

    private static string? Text(object? value) => value is DateTime date
        ? date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture)
        : Convert.ToString(value, CultureInfo.InvariantCulture);
}
