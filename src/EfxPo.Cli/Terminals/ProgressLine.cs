using System.Diagnostics;
using System.Globalization;

namespace EfxPo.Cli.Terminals;

/// <summary>
/// A progress bar on the last line of a screen. Unlike Spectre's, it makes way for results that go to the same screen,
/// and leaves no hidden cursor behind when a signal ends the run.
/// </summary>
internal sealed class ProgressLine(Terminal terminal, Stream input, string counted)
{
    /// <summary>Work that ends sooner than this is not worth a bar.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(0.5);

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

    /// <summary>Shows a bar beside long work, with what it is doing and, if known, what part is done.</summary>
    public static async Task<T> WhileAsync<T>(
        Terminal terminal, Func<Task<T>> work, Func<(string Doing, double? Done)> state)
    {
        var progress = new ProgressLine(terminal, Stream.Null, counted: "") { Delay = Patience };
        Task<T> running = Task.Run(work);
        while (terminal.ErrorWidth is not null && await Task.WhenAny(running, Task.Delay(Interval)) != running)
        {
            if (progress.IsDue)
            {
                progress.Show(state());
            }
        }

        progress.Erase();
        return await running;
    }

    public void Show(long count) => Show((
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {counted}"),
        _length == 0 ? null : (double)input.Position / _length));

    public void Erase()
    {
        if (_shownWidth > 0)
        {
            terminal.Errors.Write($"\r{new string(' ', _shownWidth)}\r");
            _shownWidth = 0;
        }
    }

    private void Show((string Doing, double? Done) state)
    {
        _due = _clock.Elapsed + Interval;
        string text = string.Create(
            CultureInfo.InvariantCulture, $"{Bar(state.Done)}  {state.Doing}  {_clock.Elapsed:h\\:mm\\:ss}");
        text = text[Math.Max(0, text.Length - terminal.ErrorWidth.GetValueOrDefault() + 1)..];
        terminal.Errors.Write("\r" + text.PadRight(_shownWidth));
        _shownWidth = text.Length;
    }

    // Where the end is not known, as of a pipe, the bar only shows that work goes on.
    private string Bar(double? done)
    {
        if (done is null)
        {
            int at = (int)((long)(_clock.Elapsed / Interval) % (BarCells - PulseCells + 1));
            return (new string('░', at) + new string('█', PulseCells)).PadRight(BarCells, '░');
        }

        int percent = (int)Math.Min(100, 100 * done.Value);
        return $"{new string('█', percent * BarCells / 100).PadRight(BarCells, '░')} {percent,3}%";
    }
}
