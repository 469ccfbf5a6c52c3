using EfxPo.Grpc.Client.Streaming;
using EfxPo.V1;
using static EfxPo.V1.SolveColumnsRequest;

namespace EfxPo.Grpc.Client;

/// <summary>
/// Many instances as flat arrays, with their rows end to end. Give either the two columns of values or the two of
/// integers. The numbers mean what they do in <see cref="V1.Agents"/>.
/// </summary>
public readonly ref struct InstanceColumns
{
    /// <summary>For each instance, how many rows it has.</summary>
    public required ReadOnlySpan<int> Sizes { get; init; }

    /// <summary>For each instance, the copies of the first good.</summary>
    public required ReadOnlySpan<ulong> FirstSupplies { get; init; }

    /// <summary>For each instance, the copies of the second good.</summary>
    public required ReadOnlySpan<ulong> SecondSupplies { get; init; }

    /// <summary>For each row, what one first good is worth.</summary>
    public ReadOnlySpan<double> FirstValues { get; init; }

    /// <summary>For each row, what one second good is worth.</summary>
    public ReadOnlySpan<double> SecondValues { get; init; }

    /// <summary>In place of <see cref="FirstValues"/>.</summary>
    public ReadOnlySpan<ulong> FirstIntegers { get; init; }

    /// <summary>In place of <see cref="SecondValues"/>.</summary>
    public ReadOnlySpan<ulong> SecondIntegers { get; init; }

    /// <summary>For each row, its entitlement. Empty means that all are equal.</summary>
    public ReadOnlySpan<ulong> Weights { get; init; }

    /// <summary>For each row, the most first goods that it can use. Empty means no caps.</summary>
    public ReadOnlySpan<ulong> FirstCaps { get; init; }

    /// <summary>The same for second goods.</summary>
    public ReadOnlySpan<ulong> SecondCaps { get; init; }

    /// <summary>The same for both goods together.</summary>
    public ReadOnlySpan<ulong> TotalCaps { get; init; }

    /// <summary>For every instance. Null means goods, and ties by row.</summary>
    public Rules? Rules { get; init; }

    /// <summary>A copy, in which the lengths agree.</summary>
    internal ColumnTable ToTable()
    {
        if (!BitConverter.IsLittleEndian)
        {
            throw new PlatformNotSupportedException("Columns need a little-endian processor: use SolveAsync.");
        }

        bool areIntegers = !FirstIntegers.IsEmpty || !SecondIntegers.IsEmpty;
        if (areIntegers && !(FirstValues.IsEmpty && SecondValues.IsEmpty))
        {
            throw new ArgumentException("There are both values and integers: give one kind.");
        }

        var table = new ColumnTable(Sizes, Rules);
        table.AddForEachInstance(SizesFieldNumber, Sizes);
        table.AddForEachInstance(FirstSuppliesFieldNumber, FirstSupplies);
        table.AddForEachInstance(SecondSuppliesFieldNumber, SecondSupplies);
        table.AddForEachRow(FirstValuesFieldNumber, FirstValues, isRequired: !areIntegers);
        table.AddForEachRow(SecondValuesFieldNumber, SecondValues, isRequired: !areIntegers);
        table.AddForEachRow(FirstIntegersFieldNumber, FirstIntegers, isRequired: areIntegers);
        table.AddForEachRow(SecondIntegersFieldNumber, SecondIntegers, isRequired: areIntegers);
        table.AddForEachRow(WeightsFieldNumber, Weights);
        table.AddForEachRow(FirstCapsFieldNumber, FirstCaps);
        table.AddForEachRow(SecondCapsFieldNumber, SecondCaps);
        table.AddForEachRow(TotalCapsFieldNumber, TotalCaps);
        return table;
    }
}
