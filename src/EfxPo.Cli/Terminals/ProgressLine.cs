using System.Diagnostics;
using System.Globalization;

namespace EfxPo.Cli.Terminals;

/// <summary>
/// A progress bar on the last line of a screen. Unlike Spectre's, it makes way for results that go to the same screen,
/// and leaves no hidden cursor behind when a signal ends the run.
/// </summary>
internal sealed class ProgressLine(Terminal terminal, Stream input, string counted)
{
    private const int BarCells = 24;
    private const int PulseCells = 4;
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    private readonly long _length = input.CanSeek ? input.Length : 0;
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private TimeSpan _due;
    private int _shownWidth;

    /// <summary>How long the work must have taken before any bar is shown.</summary>
    public TimeSpan Delay { get; init; }

    /// <summary>Whether there is a screen, and it is time to redraw the bar.</summary>
    public bool IsDue => terminal.ErrorWidth is not null && _clock.Elapsed >= _due && _clock.Elapsed >= Delay;

    public void Show(long count)
    {
        _due = _clock.Elapsed + Interval;
        string text = string.Create(
            CultureInfo.InvariantCulture, $"{Bar()}  {count:N0} {counted}  {_clock.Elapsed:h\\:mm\\:ss}");
        text = text[Math.Max(0, text.Length - terminal.ErrorWidth.GetValueOrDefault() + 1)..];
        terminal.Errors.Write("\r" + text.PadRight(_shownWidth));
        _shownWidth = text.Length;
    }

    public void Erase()
    {
        if (_shownWidth > 0)
        {
            terminal.Errors.Write($"\r{new string(' ', _shownWidth)}\r");
            _shownWidth = 0;
        }
    }

    // A pipe has no length, so its bar only shows that work goes on.
    private string Bar()
    {
        if (_length == 0)
        {
            int at = (int)((long)(_clock.Elapsed / Interval) % (BarCells - PulseCells + 1));
            return (new string('░', at) + new string('█', PulseCells)).PadRight(BarCells, '░');
        }

        int percent = (int)Math.Min(100, 100 * input.Position / _length);
        return $"{new string('█', percent * BarCells / 100).PadRight(BarCells, '░')} {percent,3}%";
    }
}
