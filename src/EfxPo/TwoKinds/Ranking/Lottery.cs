using EfxPo.Arithmetic;

namespace EfxPo.TwoKinds.Ranking;

/// <summary>The draw that orders tied rows. Each has a ticket, no two alike, and the lowest comes first.</summary>
/// <param name="seed">Zero leaves ties to the rows' own order.</param>
internal readonly struct Lottery(ulong seed)
{
    public bool IsDrawn => seed != 0;

    public ulong Ticket(int row) => SplitMix64.Output(seed, (ulong)row + 1);

    /// <summary>Copies tied entries, with the start of each one's ticket as its key.</summary>
    public void Rekey(ReadOnlySpan<ulong> tied, Span<ulong> target)
    {
        for (int i = 0; i < tied.Length; i++)
        {
            int row = Entry.Row(tied[i]);
            target[i] = Entry.Of(RankKey.OfTicket(Ticket(row)), row);
        }
    }

    /// <summary>Sorts the few entries whose tickets start alike, by the whole of them.</summary>
    public void Sort(Span<ulong> entries, Span<ulong> workspace)
    {
        for (int i = 0; i < entries.Length; i++)
        {
            workspace[i] = Ticket(Entry.Row(entries[i]));
        }

        workspace[..entries.Length].Sort(entries);
    }
}
