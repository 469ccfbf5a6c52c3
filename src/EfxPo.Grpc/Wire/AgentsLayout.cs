using EfxPo.Input;
using Fields = EfxPo.V1.Agents;

namespace EfxPo.Grpc.Wire;

/// <summary>Where the lists of an <see cref="V1.Agents"/> message lie, and how long they are.</summary>
internal struct AgentsLayout
{
    // The two lists of doubles come first, and the weights and caps last.
    private const int LastDoubles = Fields.SecondValuesFieldNumber;
    private const int FirstTerm = Fields.WeightsFieldNumber;
    private const int LastList = Fields.TotalCapsFieldNumber;

    private ColumnSet _lists;

    /// <summary>The numbers in its lists of weights and caps.</summary>
    public int TermWords { get; private set; }

    /// <summary>Whether it has a list of weights or caps.</summary>
    public readonly bool HasTerms => TermWords > 0;

    public readonly bool HasWeights => Has(Fields.WeightsFieldNumber);

    public readonly bool HasCaps => TermWords > _lists[Fields.WeightsFieldNumber].Count;

    public readonly bool HasDoubles => Has(Fields.FirstValuesFieldNumber) || Has(Fields.SecondValuesFieldNumber);

    public readonly bool HasIntegers => Has(Fields.FirstIntegersFieldNumber) || Has(Fields.SecondIntegersFieldNumber);

    public readonly Column Counts => _lists[Fields.CountsFieldNumber];

    /// <inheritdoc cref="ColumnSet.Longest"/>
    public readonly int Rows => _lists.Longest;

    /// <inheritdoc cref="ColumnSet.WordsToDecode"/>
    public readonly int WordsToDecode => _lists.WordsToDecode;

    public readonly bool Has(int field) => _lists[field].Count > 0;

    /// <summary>A message that comes more than once adds to what came before.</summary>
    public void Merge(WireReader agents)
    {
        while (agents.TryReadTag(out uint tag))
        {
            int field = Tag.Field(tag);
            if (field > LastList)
            {
                agents.Skip(tag);
                continue;
            }

            int before = _lists[field].Count;
            _lists.Merge(ref agents, tag, areDoubles: field <= LastDoubles);
            TermWords += field >= FirstTerm ? _lists[field].Count - before : 0;
        }
    }

    /// <summary>Gives the lists as spans, of an instance that does not mix doubles and integers.</summary>
    /// <param name="source">The bytes that the layout was taken from.</param>
    /// <param name="words">Room for <see cref="WordsToDecode"/>.</param>
    /// <param name="counts">The counts, or empty.</param>
    /// <param name="terms">The weights and caps, each of which may be empty.</param>
    public readonly ValueColumns Decode(
        ColumnSource source, Span<ulong> words, out ReadOnlySpan<ulong> counts, out Terms terms)
    {
        terms = !HasTerms ? default : new Terms
        {
            Weights = source.Decode(_lists[Fields.WeightsFieldNumber], ref words),
            FirstCaps = source.Decode(_lists[Fields.FirstCapsFieldNumber], ref words),
            SecondCaps = source.Decode(_lists[Fields.SecondCapsFieldNumber], ref words),
            TotalCaps = source.Decode(_lists[Fields.TotalCapsFieldNumber], ref words),
        };
        counts = source.Decode(Counts, ref words);
        return HasIntegers
            ? new ValueColumns(
                source.Decode(_lists[Fields.FirstIntegersFieldNumber], ref words),
                source.Decode(_lists[Fields.SecondIntegersFieldNumber], ref words))
            : new ValueColumns(
                source.Decode(_lists[Fields.FirstValuesFieldNumber], ref words),
                source.Decode(_lists[Fields.SecondValuesFieldNumber], ref words),
                areDoubles: true);
    }
}
