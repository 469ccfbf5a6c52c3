using System.Text.RegularExpressions;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Layout;

/// <summary>Works out which column says who a row is.</summary>
internal static partial class NameColumn
{
    // Besides the usual shapes, anything that has both a year and a time of day.
    [GeneratedRegex(
        @"^(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/ ](\d\d?|\p{L}{3,9}\.?)[-/ ]\d{2,4}|\d\d?\.\d\d?\.\d{4}"
        + @"|\d\d\.\d\d\.\d\d|\p{L}{3,9}\.? \d\d?, \d{4})([ T,]|$)|^(?=.*\b20\d\d(?!\d)).*\d:\d\d")]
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
            .. words.Where(column => isAnonymous && AsksForNames(table, column)),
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

    /// <summary>In a form's answers, notes someone who answered twice, though the rows' names differ.</summary>
    public static void NoteSecondAnswers(Table table, int? name)
    {
        int[] who = table.Columns.Any(column => IsTimestamps(table, column)) ? Respondent(table, name) : [];
        var rows = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        for (int row = 0; who.Length > 0 && row < table.Rows; row++)
        {
            string person = Joined(table, row, who);
            bool isSomeone = Address.IsMatch(person) || (person.Length > 0 && AsksForNames(table, who[0]));
            if (isSomeone && !rows.TryAdd(person, row)
                && (name is not int names || !table[row, names].SequenceEqual(table[rows[person], names])))
            {
                table.Note(
                    row,
                    who[0],
                    $"{UserText.Quote(person)} is also on line {table.LineOf(rows[person])}, and each gets a bundle",
                    WayOut.Mend("delete one if it is a second answer"));
                return;
            }
        }
    }

    /// <summary>The other columns that say who answered: an address, or else the parts of a name.</summary>
    private static int[] Respondent(Table table, int? name)
    {
        int[] addresses = [.. table.Columns.Where(column => table.Holds(column, Address.IsMatch))];
        int[] parts = [.. table.Columns.Where(column => AsksForNames(table, column))];
        return addresses.Length > 0 ? [.. addresses.Where(column => column != name).Take(1)]
            : parts.Any(column => column == name) ? []
            : parts;
    }

    // The agents may be days, so a bare date gives way only to what is plainly a name.
    private static int BetterThanDates(Table table, int dates, int[] words)
    {
        bool isForm = IsTimestamps(table, dates);
        int[] filled = [.. words.Where(column => table.Holds(column, cell => !Date.IsMatch(cell)))];
        int[] distinct = [.. filled.Where(column => table.KindsIn(column) == table.Sample.Count())];

        // Two people may share a first name, if their whole names differ.
        int[] parts = [.. filled.Where(column => AsksForNames(table, column))];
        bool allDiffer = table.Sample.DistinctBy(row => Joined(table, row, parts)).Count() == table.Sample.Count();
        int[] others = !isForm ? distinct : allDiffer ? [.. filled.Except(parts.Except(distinct))] : filled;
        int[] better =
        [
            .. others.Where(parts.Contains),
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

    private static bool IsTimestamps(Table table, int column)
    {
        bool isHeadedSo = Headings.OfTimestamps.IsMatch(table.Heading(column));
        return table.Holds(column, cell => Date.IsMatch(cell) && (isHeadedSo || Time.IsMatch(cell)));
    }

    private static bool AsksForNames(Table table, int column) => Headings.AskingForNames.IsMatch(table.Heading(column));

    private static string Joined(Table table, int row, int[] columns) =>
        string.Join(' ', columns.Select(column => table[row, column].ToString())).Trim();

    private static WayOut Another(string advice) => new(Setting.NameColumn, null, advice);
}
