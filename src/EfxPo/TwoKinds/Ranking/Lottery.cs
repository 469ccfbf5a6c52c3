namespace EfxPo.TwoKinds.Ranking;

/// <summary>The draw that orders tied rows. Each has a ticket, no two alike, and the lowest comes first.</summary>
/// <param name="seed">Zero leaves ties to the rows' own order.</param>
internal readonly struct Lottery(ulong seed)
{
    public bool IsDrawn => seed != 0;

    /// <summary>Output row + 1 of SplitMix64 (Steele, Lea and Flood), whose arithmetic is modulo 2^64.</summary>
    public ulong Ticket(int row)
    {
        unchecked
        {
            ulong mixed = seed + (((ulong)row + 1) * 0x9E37_79B9_7F4A_7C15);
            mixed = (mixed ^ (mixed >> 30)) * 0xBF58_476D_1CE4_E5B9;
            mixed = (mixed ^ (mixed >> 27)) * 0x94D0_49BB_1331_11EB;
            return mixed ^ (mixed >> 31);
        }
    }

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
