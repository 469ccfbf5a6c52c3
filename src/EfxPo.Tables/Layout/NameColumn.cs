using System.Text.RegularExpressions;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Layout;

/// <summary>Works out which column says who a row is.</summary>
internal static partial class NameColumn
{
    [GeneratedRegex(
        @"^(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/ ](\d\d?|\p{L}{3,9}\.?)[-/ ]\d{2,4}|\d\d?\.\d\d?\.\d{4}"
        + @"|\d\d\.\d\d\.\d\d|\p{L}{3,9}\.? \d\d?, \d{4})([ T,]|$)")]
    private static partial Regex Date { get; }

    [GeneratedRegex(@"\d:\d\d")]
    private static partial Regex Time { get; }

    [GeneratedRegex(@"^[^@\s]+@[^@\s]+$")]
    private static partial Regex Address { get; }

    /// <summary>One of the free columns, or null if the rows have no names.</summary>
    public static int? Find(Table table, List<int> free, int valuesWanted)
    {
        int leftmost = table.Columns.First();
        int[] ofText = [.. free.Where(column => !table.HoldsNumbers(column))];
        int[] words = [.. ofText.Where(column => !table.HoldsQuantities(column))];
        bool IsEmpty(int column) => !table.Holds(column, _ => true);

        // A form that records nobody still has its own column of names, and may ask for one in another.
        bool isAnonymous = table.ColumnsHeaded("name").Any(IsEmpty);
        int[] evident =
        [
            .. free.Where(column => Headings.Match(table.Heading(column), "name")),
            .. ofText.Where(column => column == leftmost && (free.Count > valuesWanted || words.Contains(column))),
            .. words.Where(column => isAnonymous && Headings.AskingForNames.IsMatch(table.Heading(column))),
            .. free.Where(column => Headings.OfNames.IsMatch(table.Heading(column))),

            // Rooms called 4a and 12b look like quantities, and are names if the goods can do without them.
            .. free.Count - ofText.Length >= valuesWanted ? ofText : free.Count > valuesWanted ? words : [],
        ];

        foreach (int column in evident.OrderBy(IsEmpty))
        {
            return table.Holds(column, Date.IsMatch) ? BetterThanDates(table, column, words) : column;
        }

        if (free.Count <= valuesWanted || free[0] != leftmost || table.HoldsFractions(leftmost))
        {
            return null;
        }

        table.Note(0, leftmost, "these numbers are read as names", Another("if they are not"));
        return leftmost;
    }

    /// <summary>In a form's answers, notes an address that answered twice, whatever name it gave.</summary>
    public static void NoteSecondAnswers(Table table, int? name)
    {
        bool isForm = table.Columns.Any(column => IsTimestamps(table, column));
        bool IsAddresses(int column) => isForm && column != name && table.Holds(column, Address.IsMatch);
        foreach (int column in table.Columns.Where(IsAddresses).Take(1))
        {
            var rows = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
            for (int row = 0; row < table.Rows; row++)
            {
                if (Address.IsMatch(table[row, column]) && table[row, column].ToString() is var address
                    && !rows.TryAdd(address, row)
                    && (name is not int names || !table[row, names].SequenceEqual(table[rows[address], names])))
                {
                    table.Note(
                        row,
                        column,
                        $"{UserText.Quote(address)} is also on line {table.LineOf(rows[address])}, "
                            + "and each gets a bundle",
                        WayOut.Mend("delete one if it is a second answer"));
                    return;
                }
            }
        }
    }

    // The agents may be days, so a bare date gives way only to what is plainly a name.
    private static int BetterThanDates(Table table, int dates, int[] words)
    {
        bool isForm = IsTimestamps(table, dates);
        int[] filled = [.. words.Where(column => table.Holds(column, cell => !Date.IsMatch(cell)))];
        int[] distinct = [.. filled.Where(column => table.KindsIn(column) == table.Sample.Count())];
        int[] others = isForm ? filled : distinct;
        int[] better =
        [
            .. others.Where(column => Headings.AskingForNames.IsMatch(table.Heading(column))),
            .. others.Where(column => isForm && Headings.OfNames.IsMatch(table.Heading(column))),
            .. others.Where(column => table.Holds(column, Address.IsMatch)),
            .. others.Where(column => isForm && table.Sample.All(row => !table[row, column].IsEmpty)
                && 2 * table.KindsIn(column) > table.Sample.Count()),
        ];
        if (better is [int best, ..])
        {
            table.Note(
                $"the names are taken from column {table.Label(best)}, not from the dates of {table.Label(dates)}",
                Another("for another"));
            return best;
        }

        if (isForm || filled.Length > 0)
        {
            table.Note(
                0, dates, "these dates are read as names, so someone who is listed twice gets two bundles",
                Another("for another"));
        }

        return dates;
    }

    private static bool IsTimestamps(Table table, int column) =>
        table.Holds(column, cell => Date.IsMatch(cell) && Time.IsMatch(cell));

    private static WayOut Another(string advice) => new(Setting.NameColumn, null, advice);
}
