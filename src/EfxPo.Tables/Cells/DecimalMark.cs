using EfxPo.Tables.Layout;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Cells;

/// <summary>The one decimal mark of a table's numbers.</summary>
/// <param name="Sign">A point or a comma.</param>
/// <param name="Why">What makes it so, to follow "which".</param>
internal sealed record DecimalMark(char Sign, string Why)
{
    public string Word => WordFor(Sign);

    /// <summary>The mark that was given, or else that of the first cell that can be read in only one way.</summary>
    public static DecimalMark Of(Table table, int[] columns)
    {
        if (table.Settings.DecimalMark is char sign)
        {
            return new DecimalMark(sign, "was asked for");
        }

        IEnumerable<Cell> Doubtful(string marks) =>
            CellsWith(table, columns, marks).Where(cell => cell.ReadsWith('.') && cell.ReadsWith(',')).Take(1);

        foreach (Cell clear in CellsWith(table, columns, ".,").Where(cell => cell.IsClear))
        {
            var mark = new DecimalMark(
                clear.ReadsWith('.') ? '.' : ',', $"{clear.Quoted} on line {table.LineOf(clear.Row)} implies");
            foreach (Cell cell in Doubtful(mark.Sign == '.' ? "," : "."))
            {
                table.Note(
                    cell.Row,
                    cell.Column,
                    $"{cell.Quoted} is read as {cell.ReadAs(mark.Sign)}, since {mark.Why} a decimal {mark.Word}");
            }

            return mark;
        }

        // Programs that separate cells with commas write a decimal point, so there 1.234 is in no doubt.
        foreach (Cell cell in Doubtful(table.Sheet.Separator == ',' ? "," : ".,"))
        {
            (char grouped, char fractional) = cell.Number.Contains(',') ? ('.', ',') : (',', '.');
            throw table.Refusal(
                cell.Row,
                cell.Column,
                $"{cell.Quoted} could be {cell.ReadAs(grouped)} or {cell.ReadAs(fractional)}",
                new WayOut(Setting.DecimalMark, WordFor(grouped)),
                new WayOut(Setting.DecimalMark, WordFor(fractional), "to say which"));
        }

        return new DecimalMark('.', "is the default");
    }

    private static string WordFor(char sign) => sign == '.' ? "point" : "comma";

    private static IEnumerable<Cell> CellsWith(Table table, int[] columns, string marks)
    {
        for (int row = table.Sheet.MayHave(marks) ? 0 : table.Rows; row < table.Rows; row++)
        {
            foreach (int column in columns)
            {
                if (table[row, column].ContainsAny(marks) && !table.Sheet.IsStoredAsNumber(table.SheetRow(row), column)
                    && new Cell(table, row, column) is var cell && cell.Number.ContainsAny(marks))
                {
                    table.Reading.Cancellation.ThrowIfCancellationRequested();
                    yield return cell;
                }
            }
        }
    }

    private readonly record struct Cell(Table Table, int Row, int Column)
    {
        public string Quoted => UserText.Quote(Table[Row, Column]);

        /// <summary>Without any unit or label.</summary>
        public ReadOnlySpan<char> Number => NumberText.IsNumber(Table[Row, Column]) ? Table[Row, Column]
            : Quantity.Of(Table[Row, Column])?.Number;

        public bool IsClear => ReadsWith('.') != ReadsWith(',');

        public bool ReadsWith(char sign) => NumberText.Read(Number, sign, out _) != NumberFault.NotANumber;

        public string ReadAs(char sign) =>
            Number.ToString().Replace(sign == '.' ? "," : ".", "", StringComparison.Ordinal).Replace(',', '.');
    }
}
