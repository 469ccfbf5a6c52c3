using System.Runtime.CompilerServices;
using EfxPo.Memory;
using static EfxPo.Grpc.Wire.WireWriter;

namespace EfxPo.Grpc.Wire;

/// <summary>
/// Writes a <see cref="V1.Allocation"/> straight from the solver, byte for byte as Google.Protobuf would. Each message
/// is preceded by its size, so everything is measured first and written second.
/// </summary>
/// <param name="options">What to put in each allocation that it writes.</param>
internal readonly struct AllocationWriter(SolveOptions options) : IDisposable
{
    private const int SegmentsOnStack = 8;

    /// <summary>Where the solver puts the next allocation.</summary>
    public AllocationBuffer Buffer { get; } = new(options.OmitRows);

    /// <summary>The contract's enum has the same order, after its UNSPECIFIED.</summary>
    public static V1.Construction ToWire(Construction construction) => (V1.Construction)(construction + 1);

    /// <inheritdoc cref="ToWire(Construction)"/>
    public static V1.Guarantee ToWire(Guarantee guarantee) => (V1.Guarantee)(guarantee + 1);

    public void Write(in ResultWriter result, bool isPlain)
    {
        ReadOnlySpan<Segment> segments = Buffer.Segments;
        using var sizes = new Scratch<Sizes>(segments.Length, stackalloc Sizes[SegmentsOnStack]);
        int size = options.IncludeCertificate ? DelimitedSize(Measure(Buffer.Certificate)) : 0;
        ulong guarantee = isPlain ? 0 : (ulong)ToWire(Buffer.Guarantee);
        size += NumberSize(guarantee) + ListSize(Measure(Buffer.LeftOver));
        for (int i = 0; i < segments.Length; i++)
        {
            sizes.Span[i] = Measure(segments[i], Buffer.RowsOf(i), Buffer.RowCountsOf(i));
            size += DelimitedSize(sizes.Span[i].Segment);
        }

        WireWriter writer = result.BeginAllocation(size);
        for (int i = 0; i < segments.Length; i++)
        {
            Write(ref writer, segments[i], Buffer.RowsOf(i), Buffer.RowCountsOf(i), sizes.Span[i]);
        }

        if (options.IncludeCertificate)
        {
            Write(ref writer, Buffer.Certificate);
        }

        writer.Number(V1.Allocation.GuaranteeFieldNumber, guarantee);
        if (Buffer.LeftOver != default)
        {
            Write(ref writer, V1.Allocation.LeftOverFieldNumber, Buffer.LeftOver);
        }
    }

    public void Dispose() => Buffer.Dispose();

    /// <summary>Every row takes a byte, those from 2^7 on take another, and so on.</summary>
    private static int MeasureAscending(ReadOnlySpan<int> rows)
    {
        int bytes = rows.Length;
        for (long threshold = 1 << 7; !rows.IsEmpty && threshold <= rows[^1]; threshold <<= 7)
        {
            int found = rows.BinarySearch((int)threshold);
            bytes += rows.Length - (found < 0 ? ~found : found);
        }

        return bytes;
    }

    private static int Measure(Bundle bundle) => NumberSize(bundle.First) + NumberSize(bundle.Second);

    private static Sizes Measure(in Segment segment, ReadOnlySpan<int> rows, ReadOnlySpan<ulong> counts)
    {
        int rowBytes = MeasureAscending(rows), countBytes = 0;
        foreach (ulong count in counts)
        {
            countBytes += VarintSize(count);
        }

        int whole = DelimitedSize(Measure(segment.Bundle)) + NumberSize(segment.AgentCount) + ListSize(rowBytes)
            + ListSize(countBytes) + NumberSize((ulong)segment.LastRow) + NumberSize(segment.LastRowCount);
        return new Sizes(whole, rowBytes, countBytes);
    }

    private static int Measure(in Certificate certificate) =>
        NumberSize((ulong)ToWire(certificate.Construction)) + NumberSize(certificate.Swapped ? 1UL : 0UL)
        + NumberSize(certificate.T) + NumberSize(certificate.K) + NumberSize((ulong)certificate.Probes);

    private static void Write(
        ref WireWriter writer, in Segment segment, ReadOnlySpan<int> rows, ReadOnlySpan<ulong> counts, Sizes sizes)
    {
        writer.Delimited(V1.Allocation.SegmentsFieldNumber, sizes.Segment);
        Write(ref writer, V1.Segment.BundleFieldNumber, segment.Bundle);
        writer.Number(V1.Segment.AgentCountFieldNumber, segment.AgentCount);
        writer.Packed(V1.Segment.RowsFieldNumber, rows, sizes.Rows);
        writer.Packed(V1.Segment.RowCountsFieldNumber, counts, sizes.Counts);
        writer.Number(V1.Segment.LastRowFieldNumber, (ulong)segment.LastRow);
        writer.Number(V1.Segment.LastRowCountFieldNumber, segment.LastRowCount);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Write(ref WireWriter writer, int field, Bundle bundle)
    {
        writer.Delimited(field, Measure(bundle));
        writer.Number(V1.Bundle.FirstFieldNumber, bundle.First);
        writer.Number(V1.Bundle.SecondFieldNumber, bundle.Second);
    }

    private static void Write(ref WireWriter writer, in Certificate certificate)
    {
        writer.Delimited(V1.Allocation.CertificateFieldNumber, Measure(certificate));
        writer.Number(V1.Certificate.ConstructionFieldNumber, (ulong)ToWire(certificate.Construction));
        writer.Number(V1.Certificate.SwappedFieldNumber, certificate.Swapped ? 1UL : 0UL);
        writer.Number(V1.Certificate.TFieldNumber, certificate.T);
        writer.Number(V1.Certificate.KFieldNumber, certificate.K);
        writer.Number(V1.Certificate.ProbesFieldNumber, (ulong)certificate.Probes);
    }

    /// <summary>The encoded sizes of a segment, and of its two lists.</summary>
    private readonly record struct Sizes(int Segment, int Rows, int Counts);
}
