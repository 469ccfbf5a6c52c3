using System.Globalization;
using EfxPo.Tables.Remarks;

namespace EfxPo.Tables.Sheets;

/// <summary>One read of one file: what it is called, who hears of it, and what may stop it.</summary>
/// <param name="Source">What remarks call the file.</param>
/// <param name="OnNote">Told how each doubtful thing was read.</param>
internal sealed record Reading(string Source, Action<Remark> OnNote)
{
    private const int RowsPerPulse = 1 << 12;

    public TableLimits Limits { get; init; } = new();

    public CancellationToken Cancellation { get; init; }

    /// <summary>Told now and then how many rows have come in.</summary>
    public Action<int>? OnProgress { get; init; }

    public void Note(Place place, string cause, params WayOut[] waysOut) => OnNote(new Remark(place, cause, waysOut));

    /// <summary>Called for each row as it comes in, blank or not.</summary>
    public void Pulse(int line, int rows)
    {
        if (line % RowsPerPulse == 0)
        {
            Cancellation.ThrowIfCancellationRequested();
            OnProgress?.Invoke(rows);
        }
    }

    public TableException PastLimit(int? line, string what, long limit, string unit, string mend) => new(
        new Place(Source, line),
        string.Create(CultureInfo.InvariantCulture, $"{what} passes the limit of {limit:N0} {unit}"),
        WayOut.Mend(mend));
}
