using System.Runtime.CompilerServices;
using EfxPo.Input;

namespace EfxPo.TwoKinds.Ranking;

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

    /// <summary>Copies the values of some entries' rows side by side, where vectors can read them.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)] // On its own, the loop keeps everything in registers.
    public static ValueColumns Values(
        scoped ReadOnlySpan<ulong> entries, scoped in ValueColumns values, Span<ulong> first, Span<ulong> second)
    {
        ReadOnlySpan<ulong> firsts = values.First, seconds = values.Second[..firsts.Length];
        first = first[..entries.Length];
        second = second[..entries.Length];
        for (int i = 0; i < entries.Length; i = unchecked(i + 1))
        {
            first[i] = firsts[Row(entries[i])];
            second[i] = seconds[Row(entries[i])];
        }

        return new ValueColumns(first, second, values.AreDoubles);
    }
}
