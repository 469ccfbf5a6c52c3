namespace EfxPo.Ranking;

/// <summary>
/// A row and its <see cref="RankKey"/> in one word, so that comparing words orders by key and then row.
/// </summary>
internal static class Entry
{
    public const int RowBits = 32;

    // Each cast takes one half of the word.
    public static ulong Of(uint key, int row) => ((ulong)key << RowBits) | unchecked((uint)row);

    public static uint Key(ulong entry) => unchecked((uint)(entry >> RowBits));

    public static int Row(ulong entry) => unchecked((int)entry);
}
