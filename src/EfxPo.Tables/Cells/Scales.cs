using System.Numerics;
using System.Text.RegularExpressions;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Cells;

/// <summary>
/// Notices numbers that run the wrong way, as ranks and times do for goods, and turns them round. Read as they stand,
/// they would give everyone what suits them least.
/// </summary>
internal static partial class Scales
{
    private const RegexOptions Words = RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture;
    private const string Time = "[nµum]?s|secs?|seconds?|mins?|minutes?|h|hrs?|hours?|days?";
    private const int SpeedDecimals = 9;

    // With fewer kinds or rows, scores are the numbers from 1 on by chance too often.
    private const int FewestRanks = 3;

    private static readonly WayOut AsWritten = new(Setting.Values, "as-written", "if they are right as they stand");

    [GeneratedRegex(@"\brank(s|ed|ing)?\b|order of preference|\b1\W+(best|first|top|most)\b", Words)]
    private static partial Regex OfRanks { get; }

    [GeneratedRegex($@"latency|run ?time|duration|[(\[](in )?({Time})\b|_({Time})$", Words)]
    private static partial Regex OfTimes { get; }

    [GeneratedRegex($@"^({Time}|h:mm|h:mm:ss)\.?$", Words)]
    private static partial Regex TimeUnit { get; }

    [GeneratedRegex(@"\b(dislikes?|hate|avoid|burden|unpleasant)", Words)]
    private static partial Regex OfDislikes { get; }

    [GeneratedRegex(@"\b(want|like|enjoy|prefer)", Words)]
    private static partial Regex OfLikes { get; }

    [GeneratedRegex($@"[(\[](in )?(?<unit>({Time})\b|\p{{Sc}})", Words)]
    private static partial Regex UnitInHeading { get; }

    /// <summary>The values, of which more is better for goods and worse for chores.</summary>
    public static ValueRows Settle(Table table, int[] columns, ValueRows values)
    {
        string? said = table.Settings.Choice(Setting.Values);
        if (said != "as-written")
        {
            DoubtUnits(table, columns);
        }

        if (said is null)
        {
            DoubtDirection(table, columns, values);
        }

        // The first choice or the shortest time is already the lightest chore.
        return said is null or "as-written" || table.Settings.Chores
            ? values
            : Turned(table, columns, values, areRanks: said == "ranks");
    }

    private static void DoubtUnits(Table table, int[] columns)
    {
        int[] unlike = [.. columns.Where(column => UnitInHeading.IsMatch(table.Heading(column)))
            .DistinctBy(column => Unit(UnitInHeading.Match(table.Heading(column)).Groups["unit"].Value)).Take(2)];
        if (unlike.Length > 1)
        {
            var mend = WayOut.Mend("write them in one unit");
            string cause = $"columns {table.Labels(unlike)} are in different units";
            table.Doubt(table.Top, cause, "are compared as they stand", mend, AsWritten);
        }

        static string Unit(string word) => word.ToLowerInvariant() is var unit && unit is [_, 's'] ? unit : unit[..1];
    }

    private static void DoubtDirection(Table table, int[] columns, ValueRows values)
    {
        bool AreHeaded(Regex words) => columns.All(column => words.IsMatch(table.Heading(column)));
        bool AnyCell(Func<string, bool> test) => table.Sample.Any(row => columns.Any(column =>
            !NumberText.IsNumber(table[row, column]) && test(table[row, column].ToString())));

        var turnRanks = new WayOut(Setting.Values, "ranks", "if 1 is the best");
        (string What, WayOut Way)? doubt = table.Settings.Chores
            ? AreHeaded(OfLikes) && !AreHeaded(OfDislikes) && !AreHeaded(OfRanks)
                ? ("likings", WayOut.Mend("write how much each is disliked"))
                : null
            : AreHeaded(OfDislikes) ? ("dislikes", new WayOut(Setting.Chores, "", "if everyone wants little"))
            : AreHeaded(OfRanks) || AnyCell(OfRanks.IsMatch) ? ("ranks", turnRanks)
            : AreHeaded(OfTimes) || AnyCell(cell => TimeUnit.IsMatch(Quantity.Of(cell)?.Unit ?? ""))
                ? ("times", new WayOut(Setting.Values, "times", "if the shortest is the best"))
            : null;
        string fate = $"the highest is read as the {(table.Settings.Chores ? "worst" : "best")}";
        if (doubt is var (what, way))
        {
            table.Doubt(table.Top, $"the values look like {what}", fate, way, AsWritten);
        }
        else if (!table.Settings.Chores && Math.Min(values.Kinds, values.Rows) >= FewestRanks
            && table.Sample.All(row => IsRanking(values, row)))
        {
            table.Note($"each row has the numbers from 1 to {values.Kinds}, and {fate}", turnRanks, AsWritten);
        }
    }

    private static bool IsRanking(ValueRows values, int row) => Enumerable.Range(0, values.Kinds)
        .Select(kind => values[row, kind]).ToHashSet()
        .SetEquals(Enumerable.Range(1, values.Kinds).Select(rank => ExactNumber.Of((ulong)rank, 0)));

    // A blank or a ban stays 0. The last rank becomes 1, and so does a row's longest time.
    private static ValueRows Turned(Table table, int[] columns, ValueRows values, bool areRanks)
    {
        var cells = new ExactNumber[values.Rows * values.Kinds];
        ulong last = (ulong)values.Kinds;
        for (int cell = 0; cell < cells.Length; cell++)
        {
            (int row, int kind) = Math.DivRem(cell, values.Kinds);
            bool isWhole = values[row, kind].TryGetWhole(0, out ulong rank);
            last = Math.Max(last, rank);
            ReadOnlySpan<char> text = table[row, columns[kind]];
            if ((areRanks && !isWhole) || (values[row, kind].Digits == 0 && text.ContainsAnyInRange('0', '9')))
            {
                throw table.Refusal(
                    row,
                    columns[kind],
                    $"{UserText.Quote(text)} is no {(areRanks ? "rank" : "time")}",
                    WayOut.Mend(areRanks ? "write a whole number from 1 on" : "write one above 0"));
            }
        }

        for (int row = 0; row < values.Rows; row++)
        {
            table.Reading.Cancellation.ThrowIfCancellationRequested();
            BigInteger[] units = values.UnitsOf(row, areRanks ? 0 : null);
            BigInteger longest = units.Max();
            for (int kind = 0; kind < units.Length; kind++)
            {
                cells[(row * units.Length) + kind] = units[kind].IsZero ? default
                    : areRanks ? ExactNumber.Of(last - (ulong)units[kind] + 1, 0)
                    : Speed(longest, units[kind]);
            }
        }

        table.Note(areRanks
            ? $"rank 1 is read as a value of {last}, and so on down to 1 for rank {last}"
            : "each time is read as a speed, with 1 for the slowest of its row");
        return new ValueRows(cells, values.Kinds);
    }

    // Rounded down in whole numbers, so that rows with the same ratios stay alike.
    private static ExactNumber Speed(BigInteger longest, BigInteger time)
    {
        const long MostDigits = 1_000_000_000_000_000;
        (BigInteger digits, int exponent) = (longest * BigInteger.Pow(10, SpeedDecimals) / time, -SpeedDecimals);
        for (; digits >= MostDigits; exponent++)
        {
            digits /= 10;
        }

        return ExactNumber.Of((ulong)digits, exponent);
    }
}
