using System.Runtime.InteropServices;

namespace EfxPo.TwoKinds.Ranking;

/// <summary>
/// The one piece of memory that a ranking borrows, and the only place that says which part of it is what. The parts lie
/// in this order, and do not overlap. Few rows have a line, and many have bands. All start undefined.
/// </summary>
/// <param name="words">As many as <see cref="LengthFor"/> says.</param>
/// <param name="rows">The rows to rank.</param>
internal readonly ref struct RankWorkspace(Span<ulong> words, int rows)
{
    /// <summary>Enough for 64 rows.</summary>
    public const int StackLength = 137;

    private readonly Span<ulong> _words = words;

    /// <summary>A word for each row, which a step of the sort reads from. After a full sort it is free.</summary>
    public Span<ulong> Spare => _words[..rows];

    /// <summary>An <see cref="Entry"/> for each row.</summary>
    public Span<ulong> Entries => _words.Slice(rows, rows);

    /// <summary>A flag for each entry, and one past the last.</summary>
    public Span<bool> BlockStarts => MemoryMarshal.Cast<ulong, bool>(_words[(2 * rows)..])[..(rows + 1)];

    /// <summary>The values of each row, if there are at most <see cref="Buckets.LongestSort"/>.</summary>
    public Span<ValuePair> Line => MemoryMarshal.Cast<ulong, ValuePair>(_words)[^rows..];

    /// <summary>If there are at least <see cref="Bands.FewestRows"/>.</summary>
    public Bands Bands
    {
        get
        {
            Span<byte> bytes = MemoryMarshal.AsBytes(_words[^WordsOfBands(rows)..]);
            int padded = Bands.Padded(rows), count = Bands.CountFor(rows);
            return new Bands(
                ofRows: MemoryMarshal.Cast<byte, ushort>(bytes)[..padded],
                ends: MemoryMarshal.Cast<byte, int>(bytes[(padded * sizeof(ushort))..])[..count],
                areGathered: MemoryMarshal.Cast<byte, bool>(bytes)[^count..]);
        }
    }

    /// <summary>A line takes one word more than its values, to start at an even one.</summary>
    public static int LengthFor(int rows) => (2 * rows) + (rows >> 3) + 1
        + (rows <= Buckets.LongestSort ? (2 * rows) + 1 : rows >= Bands.FewestRows ? WordsOfBands(rows) : 0);

    private static int WordsOfBands(int rows) =>
        (Bands.Padded(rows) / 4) + (Bands.CountFor(rows) / 8 * (sizeof(int) + sizeof(bool)));
}
