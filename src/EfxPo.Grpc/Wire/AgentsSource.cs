using System.Runtime.InteropServices;
using EfxPo.Input;

namespace EfxPo.Grpc.Wire;

/// <summary>The bytes that an <see cref="AgentsLayout"/> was taken from.</summary>
/// <param name="container">A message that holds the agents.</param>
/// <param name="path">The field numbers that lead from it down to them.</param>
internal readonly ref struct AgentsSource(WireReader container, ReadOnlySpan<int> path)
{
    private readonly WireReader _container = container;
    private readonly ReadOnlySpan<int> _path = path;

    public static readonly int[] InInstance = [V1.Instance.AgentsFieldNumber];
    public static readonly int[] InSolveRequest = [V1.SolveRequest.InstanceFieldNumber, V1.Instance.AgentsFieldNumber];
    public static readonly int[] InSweepRequest = [V1.SweepRequest.AgentsFieldNumber];

    /// <summary>Gives the lists as spans, of an instance that does not mix doubles and integers.</summary>
    /// <param name="layout">Where the lists lie.</param>
    /// <param name="words">Room for <see cref="AgentsLayout.WordsToDecode"/>.</param>
    /// <param name="counts">The counts, or empty.</param>
    /// <param name="terms">The weights and caps, each of which may be empty.</param>
    public ValueColumns Decode(
        scoped in AgentsLayout layout, Span<ulong> words, out ReadOnlySpan<ulong> counts, out Terms terms)
    {
        terms = !layout.HasTerms ? default : new Terms
        {
            Weights = Decode(layout.Weights, V1.Agents.WeightsFieldNumber, areDoubles: false, ref words),
            FirstCaps = Decode(layout.FirstCaps, V1.Agents.FirstCapsFieldNumber, areDoubles: false, ref words),
            SecondCaps = Decode(layout.SecondCaps, V1.Agents.SecondCapsFieldNumber, areDoubles: false, ref words),
            TotalCaps = Decode(layout.TotalCaps, V1.Agents.TotalCapsFieldNumber, areDoubles: false, ref words),
        };
        counts = Decode(layout.Counts, V1.Agents.CountsFieldNumber, areDoubles: false, ref words);
        return layout.HasIntegers
            ? new ValueColumns(
                Decode(layout.FirstIntegers, V1.Agents.FirstIntegersFieldNumber, areDoubles: false, ref words),
                Decode(layout.SecondIntegers, V1.Agents.SecondIntegersFieldNumber, areDoubles: false, ref words))
            : new ValueColumns(
                Decode(layout.FirstValues, V1.Agents.FirstValuesFieldNumber, areDoubles: true, ref words),
                Decode(layout.SecondValues, V1.Agents.SecondValuesFieldNumber, areDoubles: true, ref words),
                areDoubles: true);
    }

    /// <summary>
    /// Walks the container again for a list that came in pieces, and returns how many values it found.
    /// </summary>
    public static int Gather(WireReader reader, ReadOnlySpan<int> path, int field, bool areDoubles, Span<ulong> words)
    {
        int found = 0;
        while (reader.TryReadTag(out uint tag))
        {
            if (path.IsEmpty && Tag.Field(tag) == field)
            {
                Extent run = Column.ReadRun(ref reader, tag, areDoubles, out int count);
                Column.Decode(reader[run], areDoubles, words.Slice(found, count));
                found += count;
            }
            else if (!path.IsEmpty && tag == Tag.Of(path[0], Tag.Delimited))
            {
                found += Gather(reader.ReadMessage(), path[1..], field, areDoubles, words[found..]);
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

    private ReadOnlySpan<ulong> Decode(scoped in Column column, int field, bool areDoubles, scoped ref Span<ulong> free)
    {
        if (areDoubles && AgentsLayout.IsUsableInPlace(column))
        {
            return MemoryMarshal.Cast<byte, ulong>(_container[column.Run]);
        }

        Span<ulong> words = free[..column.Count];
        free = free[column.Count..];
        if (column.IsOneRun)
        {
            Column.Decode(_container[column.Run], areDoubles, words);
        }
        else
        {
            Gather(_container, _path, field, areDoubles, words);
        }

        return words;
    }
}
