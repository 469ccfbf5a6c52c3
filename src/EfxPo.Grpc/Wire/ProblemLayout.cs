using System.Runtime.InteropServices;
using Fields = EfxPo.V1.Problem;

namespace EfxPo.Grpc.Wire;

/// <summary>A <see cref="V1.Problem"/> message, with its id and its lists counted and left where they lie.</summary>
internal struct ProblemLayout
{
    private const int FirstList = Fields.SupplyFieldNumber;
    private const int LastList = Fields.HistoryFieldNumber;

    private ColumnSet _lists;

    public Extent Id { get; private set; }

    public Rules Rules { get; private set; }

    /// <summary>Names a field that this server does not know, if there is one.</summary>
    public string? UnknownField { get; private set; }

    public readonly int Kinds => _lists[Fields.SupplyFieldNumber].Count;

    public readonly int Rows => Kinds == 0 ? 0 : Cells / Kinds;

    public readonly int Cells =>
        Math.Max(_lists[Fields.ValuesFieldNumber].Count, _lists[Fields.IntegersFieldNumber].Count);

    /// <summary>Whether it has a list of caps or minimums.</summary>
    public readonly bool HasBounds =>
        _lists[Fields.TotalCapsFieldNumber].Count + _lists[Fields.CapsFieldNumber].Count
        + _lists[Fields.TotalMinimumsFieldNumber].Count + _lists[Fields.MinimumsFieldNumber].Count > 0;

    /// <summary>The first of its longest lists.</summary>
    public readonly (int Field, int Length) LongestList
    {
        get
        {
            int list = FirstList;
            while (_lists[list].Count < _lists.Longest)
            {
                list++;
            }

            return (list, _lists.Longest);
        }
    }

    /// <inheritdoc cref="ColumnSet.WordsToDecode"/>
    public readonly int WordsToDecode => _lists.WordsToDecode;

    /// <summary>A message that comes more than once adds to what came before.</summary>
    public void Merge(WireReader problem)
    {
        while (problem.TryReadTag(out uint tag))
        {
            bool areDoubles = Tag.Field(tag) == Fields.ValuesFieldNumber;
            switch (Tag.Split(tag))
            {
                case (Fields.IdFieldNumber, Tag.Delimited):
                    Id = problem.ReadString();
                    break;
                case ( >= FirstList and <= LastList, _) when Column.Suits(tag, areDoubles):
                    _lists.Merge(ref problem, tag, areDoubles);
                    break;
                case (Fields.RulesFieldNumber, Tag.Delimited):
                    Rules = SmallMessages.MergeRules(Rules, problem.ReadMessage(), out int unknown);
                    UnknownField ??= unknown == 0 ? null : $"field {unknown} of rules";
                    break;
                default:
                    UnknownField ??= $"field {Tag.Field(tag)} of the problem";
                    problem.Skip(tag);
                    break;
            }
        }
    }

    /// <summary>A view of the source and the words.</summary>
    /// <param name="source">The bytes that the layout was taken from.</param>
    /// <param name="words">Room for <see cref="WordsToDecode"/>.</param>
    public readonly Problem Decode(ColumnSource source, Span<ulong> words) =>
        new(source.Decode(_lists[Fields.SupplyFieldNumber], ref words),
            source.Decode(_lists[Fields.IntegersFieldNumber], ref words))
        {
            Doubles = MemoryMarshal.Cast<ulong, double>(source.Decode(_lists[Fields.ValuesFieldNumber], ref words)),
            Weights = source.Decode(_lists[Fields.WeightsFieldNumber], ref words),
            TotalCaps = source.Decode(_lists[Fields.TotalCapsFieldNumber], ref words),
            Caps = source.Decode(_lists[Fields.CapsFieldNumber], ref words),
            TotalMinimums = source.Decode(_lists[Fields.TotalMinimumsFieldNumber], ref words),
            Minimums = source.Decode(_lists[Fields.MinimumsFieldNumber], ref words),
            History = source.Decode(_lists[Fields.HistoryFieldNumber], ref words),
            Rules = Rules,
        };
}
