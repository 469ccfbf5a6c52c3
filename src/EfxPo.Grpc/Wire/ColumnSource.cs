using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EfxPo.Grpc.Wire;

/// <summary>The bytes that a message's <see cref="Column"/>s were found in.</summary>
/// <param name="container">That message, or one that holds it.</param>
/// <param name="path">The field numbers that lead from the container down to it.</param>
internal readonly ref struct ColumnSource(WireReader container, ReadOnlySpan<int> path)
{
    private readonly WireReader _container = container;
    private readonly ReadOnlySpan<int> _path = path;

    /// <summary>Gives a column's numbers. Doubles stay as their bits.</summary>
    /// <param name="column">Where they lie.</param>
    /// <param name="free">Loses the column's <see cref="Column.WordsToDecode"/> from its start.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<ulong> Decode(scoped in Column column, scoped ref Span<ulong> free) => column.WordsToDecode == 0
        ? MemoryMarshal.Cast<byte, ulong>(_container[column.Run])
        : Copy(column, ref free);

    /// <summary>Walks the container again for a list that came in pieces, and returns how many it found.</summary>
    private static int Gather(WireReader reader, ReadOnlySpan<int> path, scoped in Column column, Span<ulong> words)
    {
        int found = 0;
        while (reader.TryReadTag(out uint tag))
        {
            if (path.IsEmpty && Tag.Field(tag) == column.Field)
            {
                Extent run = Column.ReadRun(ref reader, tag, column.AreDoubles, out int count);
                Column.Decode(reader[run], column.AreDoubles, words.Slice(found, count));
                found += count;
            }
            else if (!path.IsEmpty && tag == Tag.Of(path[0], Tag.Delimited))
            {
                found += Gather(reader.ReadMessage(), path[1..], column, words[found..]);
            }
            else if (Tag.Type(tag) == Tag.Delimited)
            {
                // It may be one of the other lists.
                reader.ReadPacked();
            }
            else
            {
                reader.Skip(tag);
            }
        }

        return found;
    }

    private Span<ulong> Copy(scoped in Column column, scoped ref Span<ulong> free)
    {
        Span<ulong> words = free[..column.Count];
        free = free[column.Count..];
        if (column.IsOneRun)
        {
            Column.Decode(_container[column.Run], column.AreDoubles, words);
        }
        else
        {
            Gather(_container, _path, column, words);
        }

        return words;
    }
}
