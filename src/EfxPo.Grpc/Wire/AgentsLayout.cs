namespace EfxPo.Grpc.Wire;

/// <summary>
/// Where the lists of an <see cref="V1.Agents"/> message lie, and how long they are. Nothing is decoded.
/// </summary>
internal struct AgentsLayout
{
    public Column FirstValues;
    public Column SecondValues;
    public Column FirstIntegers;
    public Column SecondIntegers;
    public Column Counts;
    public Column Weights;
    public Column FirstCaps;
    public Column SecondCaps;
    public Column TotalCaps;

    public readonly bool HasDoubles => FirstValues.Count + SecondValues.Count > 0;

    public readonly bool HasIntegers => FirstIntegers.Count + SecondIntegers.Count > 0;

    /// <summary>Whether it has a list of weights or caps.</summary>
    public readonly bool HasTerms => TermWords > 0;

    /// <summary>The length of the longest list.</summary>
    public readonly int Rows => Max(
        Max(FirstValues.Count, SecondValues.Count, FirstIntegers.Count, SecondIntegers.Count),
        Max(Weights.Count, FirstCaps.Count, SecondCaps.Count, TotalCaps.Count),
        Counts.Count);

    /// <summary>The numbers in its lists of weights and caps.</summary>
    public readonly int TermWords => Weights.Count + FirstCaps.Count + SecondCaps.Count + TotalCaps.Count;

    /// <summary>The numbers that cannot be used where they lie.</summary>
    public readonly int WordsToDecode => FirstIntegers.Count + SecondIntegers.Count + Counts.Count + TermWords
        + (IsUsableInPlace(FirstValues) ? 0 : FirstValues.Count)
        + (IsUsableInPlace(SecondValues) ? 0 : SecondValues.Count);

    public static bool IsUsableInPlace(in Column doubles) => doubles.IsOneRun && BitConverter.IsLittleEndian;

    /// <summary>A message that comes more than once adds to what came before.</summary>
    public void Merge(WireReader agents)
    {
        while (agents.TryReadTag(out uint tag))
        {
            switch (Tag.Field(tag))
            {
                case V1.Agents.FirstValuesFieldNumber:
                    FirstValues.Merge(ref agents, tag, areDoubles: true);
                    break;
                case V1.Agents.SecondValuesFieldNumber:
                    SecondValues.Merge(ref agents, tag, areDoubles: true);
                    break;
                case V1.Agents.FirstIntegersFieldNumber:
                    FirstIntegers.Merge(ref agents, tag, areDoubles: false);
                    break;
                case V1.Agents.SecondIntegersFieldNumber:
                    SecondIntegers.Merge(ref agents, tag, areDoubles: false);
                    break;
                case V1.Agents.CountsFieldNumber:
                    Counts.Merge(ref agents, tag, areDoubles: false);
                    break;
                case V1.Agents.WeightsFieldNumber:
                    Weights.Merge(ref agents, tag, areDoubles: false);
                    break;
                case V1.Agents.FirstCapsFieldNumber:
                    FirstCaps.Merge(ref agents, tag, areDoubles: false);
                    break;
                case V1.Agents.SecondCapsFieldNumber:
                    SecondCaps.Merge(ref agents, tag, areDoubles: false);
                    break;
                case V1.Agents.TotalCapsFieldNumber:
                    TotalCaps.Merge(ref agents, tag, areDoubles: false);
                    break;
                default:
                    agents.Skip(tag);
                    break;
            }
        }
    }

    private static int Max(int a, int b, int c, int d = 0) => Math.Max(Math.Max(a, b), Math.Max(c, d));
}
