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

    /// <summary>A few words that start with no small letter, as a name does and a remark seldom.</summary>
    [GeneratedRegex(@"^[\p{Lu}\p{Lo}][\p{L}\p{M}'’.-]*( [\p{L}\p{M}'’.-]+){0,3}$")]
    private static partial Regex Proper { get; }

    /// <summary>The free columns that name the rows, if any, and those that do under another stance.</summary>
    public static (int[] Names, int[] Others) Find(Table table, List<int> free, int? valuesWanted)
    {
        int[] words = [.. free.Where(column => !table.HoldsQuantities(column))];
        int wanted = valuesWanted
            ?? (free.Count(table.HoldsNumbers) is > 0 and int bare ? bare : free.Count - words.Length);
        if (Evident(table, free, words, wanted) is not int evident)
        {
            return ([], []);
        }

        bool areDates = table.Holds(evident, Date.IsMatch);
        int plain = areDates ? BetterThanDates(table, evident, words) : evident;
        int[]? better = Better(table, plain, words);

        // Programs read the names that solve writes, so those stay unless they are no names at all.
        bool IsSound() =>
            AsksForNames(table, plain) && !table.Holds(plain, Address.IsMatch) && AllDiffer(table, [plain]);
        (int[] names, int[] others) = better is null ? ([plain], [])
            : !table.IsToDivide && IsSound() ? ([plain], better)
            : (better, (int[])[plain]);
        if (!names.Contains(evident))
        {
            table.Note(
                $"the names are taken from column{(names.Length > 1 ? "s" : "")} {table.Labels(names)}, not from "
                    + $"{(areDates ? "the dates of " : "")}{table.Label(evident)}",
                Another("for another"));
        }
        else if (areDates && (IsTimestamps(table, evident) || words.Any(column => IsUndated(table, column))))
        {
            table.Note(
                0, evident, "these dates are read as names, so someone who is listed twice gets two bundles",
                Another("for another"));
        }

        return (names, others);
    }

    public static bool IsForm(Table table) => table.Columns.Any(column => IsTimestamps(table, column));

    /// <summary>In a form's answers, those who answered twice, though the rows' names differ.</summary>
    public static IEnumerable<(int First, int Line, string Who)> SecondAnswers(Table table, int[] names)
    {
        int[] who = IsForm(table) ? Respondent(table, names) : [];
        bool areNames = who is [int first, ..] && AsksForNames(table, first);
        var rows = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        for (int row = 0; who.Length > 0 && row < table.Rows; row++)
        {
            table.Reading.Cancellation.ThrowIfCancellationRequested();
            string person = table.Joined(row, who);
            if (person.Length > 0 && (areNames || Address.IsMatch(person)))
            {
                if (rows.TryGetValue(person, out int before)
                    && (names is [] || table.Joined(row, names) != table.Joined(before, names)))
                {
                    yield return (before, table.LineOf(row), person);
                }

                rows[person] = row;
            }
        }
    }

    private static int? Evident(Table table, List<int> free, int[] words, int valuesWanted)
    {
        int leftmost = table.Columns[0];
        int[] ofText = [.. free.Where(column => !table.HoldsNumbers(column))];

        // A form that records nobody still has its own column of names, and may ask for one in another.
        bool isAnonymous = table.ColumnsHeaded("name").Any(table.IsEmpty);
        int[] evident =
        [
            .. free.Where(column => Headings.Match(table.Heading(column), "name")),
            .. ofText.Where(column => column == leftmost && (free.Count > valuesWanted || words.Contains(column))),
            .. words.Where(column => isAnonymous && AsksForNames(table, column)),
            .. free.Where(column => Headings.OfNames.IsMatch(table.Heading(column))),

            // Rooms called 4a and 12b look like quantities, and are names if the goods can do without them.
            .. free.Count - ofText.Length >= valuesWanted ? ofText : free.Count > valuesWanted ? words : [],
        ];

        foreach (int column in evident.OrderBy(table.IsEmpty))
        {
            return column;
        }

        if (free.Count <= valuesWanted || free[0] != leftmost || table.HoldsFractions(leftmost))
        {
            return null;
        }

        table.Doubt(
            table.Place(0, leftmost),
            "these numbers could be values",
            "are read as names",
            new WayOut(Setting.NameColumn, table.Key(leftmost), "if they are names"),
            new WayOut(Setting.NameColumn, TableSettings.None, "if not"));
        return leftmost;
    }

    /// <summary>Whole names before first ones, names before addresses and dates, people before groups.</summary>
    private static int[]? Better(Table table, int plain, int[] words)
    {
        bool IsHeaded(int column, Regex heading) => heading.IsMatch(table.Heading(column));
        bool IsPersonal(int column) => !table.Holds(column, Address.IsMatch) && IsUndated(table, column);
        bool IsNamedSo(int column) => AsksForNames(table, column) || IsHeaded(column, Headings.OfNames);

        int[] whole =
        [
            .. words.Where(column => IsHeaded(column, Headings.OfFirstNames)).Take(1),
            .. words.Where(column => IsHeaded(column, Headings.OfLastNames)).Take(1),
        ];
        bool isImpersonal = table.Holds(plain, Address.IsMatch) || IsTimestamps(table, plain);
        bool isGroup = table.Repeats(plain) && !AsksForNames(table, plain);
        bool Serves(int column) => IsPersonal(column) && ((isImpersonal && AsksForNames(table, column))
            || (isGroup && (IsNamedSo(column)
                || (column == plain + 1 && !IsNamedSo(plain) && table.Holds(column, Proper.IsMatch)))));
        return words.Where(column => column != plain && Serves(column)).Select(column => (int[])[column])
            .Prepend(whole.Length == 2 && (whole.Contains(plain) || isImpersonal || isGroup) ? whole : [])
            .FirstOrDefault(columns => columns is not [] && AllDiffer(table, columns));
    }

    /// <summary>Whether every row has something of its own in these columns.</summary>
    private static bool AllDiffer(Table table, int[] columns)
    {
        HashSet<string> seen = [""];
        return Enumerable.Range(0, table.Rows).All(row =>
        {
            table.Reading.Cancellation.ThrowIfCancellationRequested();
            return seen.Add(table.Joined(row, columns));
        });
    }

    /// <summary>The other columns that say who answered: an address, or else the parts of a name.</summary>
    private static int[] Respondent(Table table, int[] names)
    {
        int[] addresses = [.. table.Columns.Where(column => table.Holds(column, Address.IsMatch))];
        int[] parts = [.. table.Columns.Where(column => AsksForNames(table, column))];
        return addresses.Length > 0 ? [.. addresses.Except(names).Take(1)] : parts.Intersect(names).Any() ? [] : parts;
    }

    // The agents may be days, so a bare date gives way only to what is plainly a name.
    private static int BetterThanDates(Table table, int dates, int[] words)
    {
        bool isForm = IsTimestamps(table, dates);
        int[] filled = [.. words.Where(column => IsUndated(table, column))];
        int[] distinct = [.. filled.Where(column => !table.Repeats(column))];

        // Two people may share a first name, if their whole names differ.
        int[] parts = [.. filled.Where(column => AsksForNames(table, column))];
        bool allDiffer = table.Sample.DistinctBy(row => table.Joined(row, parts)).Count() == table.Sample.Count();
        int[] others = !isForm ? distinct : allDiffer ? [.. filled.Except(parts.Except(distinct))] : filled;
        int[] better =
        [
            .. others.Where(parts.Contains),
            .. others.Where(column => isForm && Headings.OfNames.IsMatch(table.Heading(column))),
            .. others.Where(column => table.Holds(column, Address.IsMatch)),
            .. others.Where(column => isForm && table.Sample.All(row => !table[row, column].IsEmpty)
                && 2 * table.VarietyOf(column) > table.Sample.Count()),
        ];
        return better.FirstOrDefault(dates);
    }

    private static bool IsUndated(Table table, int column) => table.Holds(column, cell => !Date.IsMatch(cell));

    private static bool IsTimestamps(Table table, int column)
    {
        bool isHeadedSo = Headings.OfTimestamps.IsMatch(table.Heading(column));
        return table.Holds(column, cell => Date.IsMatch(cell) && (isHeadedSo || Time.IsMatch(cell)));
    }

    private static bool AsksForNames(Table table, int column) => Headings.AskingForNames.IsMatch(table.Heading(column));

    private static WayOut Another(string advice) => new(Setting.NameColumn, null, advice);
}
