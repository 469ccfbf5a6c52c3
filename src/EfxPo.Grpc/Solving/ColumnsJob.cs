using System.Diagnostics;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Telemetry;
using EfxPo.Grpc.Wire;

namespace EfxPo.Grpc.Solving;

/// <summary>
/// A <see cref="V1.SolveColumnsRequest"/>. The bytes of its parts are counted as if each row's two values lay side by
/// side.
/// </summary>
internal sealed class ColumnsJob : StreamedJob
{
    private const int BytesPerRow = 2 * sizeof(ulong);
    private const int BytesPerInstance = sizeof(uint) + (2 * sizeof(ulong));

    private readonly InstanceSolver _solver;
    private readonly int _tracedInstances;
    private readonly ColumnsLayout _columns;

    public ColumnsJob(Request request, ServerSettings settings, InstanceSolver solver)
        : base(request)
    {
        _solver = solver;
        _tracedInstances = settings.Tracing.InstancesPerBatch;
        _columns = new ColumnsLayout(request);
        TraceparentBytes = _columns.Traceparent;

        var tally = new Tally(settings.Limits, settings.Workers);
        foreach (uint rows in _columns.RowCounts)
        {
            int start = (int)tally.Rows * BytesPerRow;
            Bundle supply = _columns.SupplyOf(tally.Results);
            tally.AddResult("instances");
            tally.AddRows((int)rows);

            // Each row's segment is gathered before it is written.
            Surcharge surcharge = tally.AddSolve((int)rows, _columns.HasTerms, supply, extraBytes: rows * sizeof(int));
            AddToParts(new Extent(start, (int)rows * BytesPerRow), tally.AddReply(surcharge));
        }

        tally.Charge(request);
    }

    /// <summary>
    /// Each reply costs a Python or Node caller as much as hundreds of instances, so parts are as large as can be. Here
    /// an answer or an error takes under 200 bytes, a row four, and a surcharged segment sixteen.
    /// </summary>
    protected override (int Results, int Bytes) LargestPart => (4096, 512 * 1024);

    protected override long PlainEffortOf(Part part) => part.Bytes.Length + (BytesPerInstance * part.Results);

    protected override void Answer(Part part, Reply reply, CancellationToken cancellation)
    {
        using ServerMetrics.Burst _ = _solver.BeginBurst();
        using var allocation = new AllocationBuffer();
        int mostSegments = (Surcharge.FreeSegments * part.Results) + part.Surcharge.Segments;
        var writer = new ColumnsWriter(part.Results, part.Bytes.Length / BytesPerRow, mostSegments, _columns.IsPlain);
        try
        {
            int index = part.FirstResult, row = part.Bytes.Start / BytesPerRow;
            foreach (uint rows in _columns.RowCounts.Slice(part.FirstResult, part.Results))
            {
                Activity? parent = index < _tracedInstances ? Span : null;
                _solver.Solve(_columns, index++, row..(row += (int)rows), allocation, ref writer, parent, cancellation);
            }

            writer.WriteTo(reply);
        }
        finally
        {
            writer.Dispose();
        }
    }
}
