using EfxPo.Memory;
using EfxPo.Ranking;
using EfxPo.Search;
using static EfxPo.Grpc.Wire.WireWriter;

namespace EfxPo.Grpc.Wire;

/// <summary>
/// Writes a <see cref="V1.Allocation"/> straight from the solver, byte for byte as Google.Protobuf would. Each message
/// is preceded by its size, so everything is measured first and written second.
/// </summary>
internal static class AllocationWriter
{
    private const int RowsOnStack = 64;

    public static void Write(in RankedAgents ranked, in Division division, SolveOptions options, in ResultWriter result)
    {
        ReadOnlySpan<Segment> segments = division.WriteSegments(ranked, stackalloc Segment[Segment.MostInAllocation]);
        int mostRows = options.OmitRows ? 0 : RowLister.MostRows(ranked, segments.Length);
        using var rows = new Scratch<int>(mostRows, stackalloc int[RowsOnStack]);
        using var counts = new Scratch<ulong>(ranked.Counts.IsEmpty ? 0 : mostRows);
        Span<Lists> lists = stackalloc Lists[Segment.MostInAllocation];
        if (!options.OmitRows)
        {
            ListRows(ranked, segments, rows.Span, counts.Span, lists);
        }

        int size = options.IncludeCertificate ? DelimitedSize(Measure(division.Certificate)) : 0;
        Span<int> sizes = stackalloc int[Segment.MostInAllocation];
        for (int i = 0; i < segments.Length; i++)
        {
            size += DelimitedSize(sizes[i] = Measure(segments[i], lists[i]));
        }

        WireWriter writer = result.BeginAllocation(size);
        for (int i = 0; i < segments.Length; i++)
        {
            writer.Delimited(V1.Allocation.SegmentsFieldNumber, sizes[i]);
            Write(ref writer, segments[i], lists[i], rows.Span, counts.Span);
        }

        if (options.IncludeCertificate)
        {
            Write(ref writer, division.Certificate);
        }
    }

    /// <summary>The contract's enum has the same order, after its UNSPECIFIED.</summary>
    public static V1.Construction ToWire(Construction construction) => (V1.Construction)(construction + 1);

    private static void ListRows(
        in RankedAgents ranked, ReadOnlySpan<Segment> segments, Span<int> rows, Span<ulong> counts, Span<Lists> lists)
    {
        using var workspace = new Scratch<byte>(RowLister.WorkspaceLength(ranked.Rows), stackalloc byte[RowsOnStack]);
        var lister = new RowLister(ranked, segments, workspace.Span);
        int start = 0;
        for (int i = 0; i < segments.Length; i++)
        {
            int length = lister.ListRows(i, rows[start..]);
            int countBytes = 0;
            if (!counts.IsEmpty)
            {
                RowLister.ListCounts(ranked, segments, i, rows.Slice(start, length), counts[start..]);
                foreach (ulong count in counts.Slice(start, length))
                {
                    countBytes += VarintSize(count);
                }
            }

            lists[i] = new Lists(start, length, MeasureAscending(rows.Slice(start, length)), countBytes);
            start += length;
        }
    }

    /// <summary>Every row takes a byte, those from 2^7 on take another, and so on.</summary>
    private static int MeasureAscending(ReadOnlySpan<int> rows)
    {
        int bytes = rows.Length;
        for (long threshold = 1 << 7; threshold <= rows[^1]; threshold <<= 7)
        {
            int found = rows.BinarySearch((int)threshold);
            bytes += rows.Length - (found < 0 ? ~found : found);
        }

        return bytes;
    }

    private static int Measure(Bundle bundle) => NumberSize(bundle.First) + NumberSize(bundle.Second);

    private static int Measure(in Segment segment, in Lists lists) =>
        DelimitedSize(Measure(segment.Bundle)) + NumberSize(segment.AgentCount) + ListSize(lists.RowBytes)
        + ListSize(lists.CountBytes) + NumberSize((ulong)segment.LastRow) + NumberSize(segment.LastRowCount);

    private static int Measure(in Certificate certificate) =>
        NumberSize((ulong)ToWire(certificate.Construction)) + NumberSize(certificate.Swapped ? 1UL : 0UL)
        + NumberSize(certificate.T) + NumberSize(certificate.K) + NumberSize((ulong)certificate.Probes);

    private static void Write(
        ref WireWriter writer, in Segment segment, in Lists lists, scoped Span<int> rows, scoped Span<ulong> counts)
    {
        writer.Delimited(V1.Segment.BundleFieldNumber, Measure(segment.Bundle));
        writer.Number(V1.Bundle.FirstFieldNumber, segment.Bundle.First);
        writer.Number(V1.Bundle.SecondFieldNumber, segment.Bundle.Second);
        writer.Number(V1.Segment.AgentCountFieldNumber, segment.AgentCount);
        writer.Packed<int>(V1.Segment.RowsFieldNumber, rows.Slice(lists.Start, lists.Length), lists.RowBytes);
        if (!counts.IsEmpty)
        {
            writer.Packed<ulong>(
                V1.Segment.RowCountsFieldNumber, counts.Slice(lists.Start, lists.Length), lists.CountBytes);
        }

        writer.Number(V1.Segment.LastRowFieldNumber, (ulong)segment.LastRow);
        writer.Number(V1.Segment.LastRowCountFieldNumber, segment.LastRowCount);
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

    /// <summary>Where a segment's rows and counts lie in their buffers, and their encoded sizes.</summary>
    private readonly record struct Lists(int Start, int Length, int RowBytes, int CountBytes);
}
