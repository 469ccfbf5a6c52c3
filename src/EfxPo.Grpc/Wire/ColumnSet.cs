using System.Runtime.CompilerServices;

namespace EfxPo.Grpc.Wire;

/// <summary>The lists of numbers in one message, by their field numbers, which go up to 10.</summary>
internal struct ColumnSet
{
    private InlineArray10<Column> _columns;

    /// <summary>The length of the longest list.</summary>
    public int Longest { get; private set; }

    /// <summary>The numbers that cannot be used where they lie.</summary>
    public int WordsToDecode { get; private set; }

    public readonly Column this[int field] => _columns[field - 1];

    /// <summary>Adds the field whose tag has just been read to its list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Merge(ref WireReader reader, uint tag, bool areDoubles)
    {
        ref Column column = ref _columns[Tag.Field(tag) - 1];
        WordsToDecode -= column.WordsToDecode;
        column.Merge(ref reader, tag, areDoubles);
        WordsToDecode += column.WordsToDecode;
        Longest = Math.Max(Longest, column.Count);
    }
}
