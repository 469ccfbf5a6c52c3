using System.Runtime.CompilerServices;
using EfxPo.Memory;
using static EfxPo.Grpc.Wire.WireWriter;

namespace EfxPo.Grpc.Wire;

/// <summary>
/// Writes a <see cref="V1.Allocation"/> straight from the solver, byte for byte as Google.Protobuf would. Each message
/// is preceded by its size, so all but the smallest are measured first and written second.
/// </summary>
/// <param name="options">What to put in each allocation that it writes.</param>
internal readonly struct AllocationWriter(SolveOptions options) : IDisposable
{
    private const int SegmentsOnStack = 8;

    // A segment of so few rows is under 128 bytes.
    private const int FewRows = 64;
    private const int MostBytesBesideRows = 34;

    /// <summary>Where the solver puts the next allocation.</summary>
    public AllocationBuffer Buffer { get; } = new(options.OmitRows);

    /// <summary>The contract's enum has the same order, after its UNSPECIFIED.</summary>
    public static V1.Construction ToWire(Construction construction) => (V1.Construction)(construction + 1);

    /// <inheritdoc cref="ToWire(Construction)"/>
    public static V1.Guarantee ToWire(Guarantee guarantee) => (V1.Guarantee)(guarantee + 1);

    public void Write(in ResultWriter result, bool isPlain)
    {
        ulong guarantee = isPlain ? 0 : (ulong)ToWire(Buffer.Guarantee);
        int rest = (options.IncludeCertificate ? DelimitedSize(Measure(Buffer.Certificate)) : 0)
            + (isPlain ? 0 : NumberSize(guarantee) + ListSize(Measure(Buffer.LeftOver)));
        WireWriter writer = Buffer.SingleRows.Length is > 0 and <= FewRows
            ? WriteFewRows(result, rest)
            : WriteSegments(result, rest);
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

    /// <summary>Writes the segments, and leaves room for so many bytes after them.</summary>
    private WireWriter WriteSegments(in ResultWriter result, int rest)
    {
        ReadOnlySpan<Segment> segments = Buffer.Segments;
        using var sizes = new Scratch<Sizes>(segments.Length, stackalloc Sizes[SegmentsOnStack]);
        int size = rest;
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

        return writer;
    }

    /// <summary>The same where each row and each length takes one byte, so that nothing need be measured.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)] // On its own, the loop keeps everything in registers.
    private WireWriter WriteFewRows(in ResultWriter result, int rest)
    {
        ReadOnlySpan<int> rows = Buffer.SingleRows;
        var draft = new WireWriter(stackalloc byte[(MostBytesBesideRows * Buffer.Segments.Length) + rows.Length]);
        foreach (ref readonly Segment segment in Buffer.Segments)
        {
            int start = draft.BeginShort(V1.Allocation.SegmentsFieldNumber);
            int bundle = draft.BeginShort(V1.Segment.BundleFieldNumber);
            draft.Number(V1.Bundle.FirstFieldNumber, segment.Bundle.First);
            draft.Number(V1.Bundle.SecondFieldNumber, segment.Bundle.Second);
            draft.EndShort(bundle);

            int agents = (int)segment.AgentCount;
            draft.Number(V1.Segment.AgentCountFieldNumber, segment.AgentCount);
            draft.Delimited(V1.Segment.RowsFieldNumber, agents);
            foreach (int row in rows[..agents])
            {
                draft.Byte(row);
            }

            rows = rows[agents..];
            draft.Number(V1.Segment.LastRowFieldNumber, (ulong)segment.LastRow);
            draft.Number(V1.Segment.LastRowCountFieldNumber, 1);
            draft.EndShort(start);
        }

        WireWriter writer = result.BeginAllocation(draft.Written.Length + rest);
        writer.Copy(draft.Written);
        return writer;
    }

    /// <summary>The encoded sizes of a segment, and of its two lists.</summary>
    private readonly record struct Sizes(int Segment, int Rows, int Counts);
}
