using System.Runtime.InteropServices;
using EfxPo.V1;
using Google.Protobuf;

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

    /// <summary>A copy as one request of any size, in which the lengths agree.</summary>
    internal SolveColumnsRequest ToRequest()
    {
        if (!BitConverter.IsLittleEndian)
        {
            throw new PlatformNotSupportedException("Columns need a little-endian processor: use SolveAsync.");
        }

        long rows = 0;
        for (int i = 0; i < Sizes.Length; i++)
        {
            rows += Sizes[i] >= 0
                ? Sizes[i]
                : throw new ArgumentException($"{nameof(Sizes)}[{i}] is {Sizes[i]}: a size must be zero or more.");
        }

        bool areIntegers = !FirstIntegers.IsEmpty || !SecondIntegers.IsEmpty;
        if (areIntegers && !(FirstValues.IsEmpty && SecondValues.IsEmpty))
        {
            throw new ArgumentException("There are both values and integers: give one kind.");
        }

        return new SolveColumnsRequest
        {
            Sizes = Copy(Sizes, Sizes.Length, nameof(Sizes)),
            FirstSupplies = Copy(FirstSupplies, Sizes.Length, nameof(FirstSupplies)),
            SecondSupplies = Copy(SecondSupplies, Sizes.Length, nameof(SecondSupplies)),
            FirstValues = Copy(FirstValues, areIntegers ? 0 : rows, nameof(FirstValues)),
            SecondValues = Copy(SecondValues, areIntegers ? 0 : rows, nameof(SecondValues)),
            FirstIntegers = Copy(FirstIntegers, areIntegers ? rows : 0, nameof(FirstIntegers)),
            SecondIntegers = Copy(SecondIntegers, areIntegers ? rows : 0, nameof(SecondIntegers)),
            Weights = Copy(Weights, Weights.IsEmpty ? 0 : rows, nameof(Weights)),
            FirstCaps = Copy(FirstCaps, FirstCaps.IsEmpty ? 0 : rows, nameof(FirstCaps)),
            SecondCaps = Copy(SecondCaps, SecondCaps.IsEmpty ? 0 : rows, nameof(SecondCaps)),
            TotalCaps = Copy(TotalCaps, TotalCaps.IsEmpty ? 0 : rows, nameof(TotalCaps)),
            Rules = Rules?.Clone(),
        };
    }

    private static ByteString Copy<T>(ReadOnlySpan<T> column, long length, string name)
        where T : struct => column.Length == length
        ? ByteString.CopyFrom(MemoryMarshal.AsBytes(column))
        : throw new ArgumentException($"{name} has {column.Length} entries, but {nameof(Sizes)} calls for {length}.");
}
