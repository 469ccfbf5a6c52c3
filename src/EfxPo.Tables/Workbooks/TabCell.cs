using System.Globalization;
using ExcelNumberFormat;

namespace EfxPo.Tables.Workbooks;

/// <summary>A filled cell. A formula counts as the value that was last saved for it.</summary>
/// <param name="Line">From 1.</param>
/// <param name="Column">From 0.</param>
/// <param name="IsHidden">Whether its row is, by hand or by a filter.</param>
/// <param name="Value">Text, a truth value, a number, a date, a duration, or else the kind of its flaw.</param>
internal readonly record struct TabCell(int Line, int Column, bool IsHidden, object Value)
{
    // A time of day that is this many days long is a date whose format hides the day.
    private const int LongestTime = 1000;
    private const int MostDays = 2_900_000; // Later than this, a date would pass the year 9999.

    public bool IsNumber => Value is double or int;

    public string Text => Value switch
    {
        DateTime date =>
            date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
        TimeSpan time => string.Create(
            CultureInfo.InvariantCulture,
            $"{(time.Ticks < 0 ? "-" : "")}{(long)time.Duration().TotalHours}:{time:mm\\:ss\\.FFF}").TrimEnd('.'),
        _ => Convert.ToString(Value, CultureInfo.InvariantCulture) ?? "",
    };

    /// <summary>A workbook keeps dates and durations as days, and only their format tells them from numbers.</summary>
    /// <param name="number">As it is stored.</param>
    /// <param name="format">The cell's number format.</param>
    /// <param name="dayZero">The date that 0 stands for.</param>
    public static object ValueOf(double number, NumberFormat? format, DateTime dayZero)
    {
        if (format is not ({ IsDateTimeFormat: true } or { IsTimeSpanFormat: true }) || !(Math.Abs(number) < MostDays))
        {
            return number;
        }

        var time = TimeSpan.FromMilliseconds(Math.Round(number * TimeSpan.MillisecondsPerDay));
        bool isDuration = format.IsTimeSpanFormat || (number < LongestTime && ShowsOnlyTime(format, dayZero));
        return isDuration ? time : number < 0 ? number : dayZero + time;
    }

    private static bool ShowsOnlyTime(NumberFormat format, DateTime day) =>
        format.Format(day, CultureInfo.InvariantCulture)
        == format.Format(day.AddDays(400), CultureInfo.InvariantCulture);
}
