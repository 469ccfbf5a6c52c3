using System.Diagnostics;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Telemetry;
using EfxPo.Grpc.Wire;
using EfxPo.Memory;

namespace EfxPo.Grpc.Solving;

/// <summary>A <see cref="V1.SweepRequest"/>: its agents ranked once, and its supplies in parts.</summary>
internal sealed class SweepJob : Job
{
    private const int SuppliesField = V1.SweepRequest.SuppliesFieldNumber;
    private const int StoredBytesPerRow = 24;

    private readonly InstanceSolver _solver;
    private readonly int _tracedSupplies;
    private readonly SolveOptions _options = new(OmitRows: true, IncludeCertificate: false);
    private readonly bool _isPlain;
    private readonly Population _population;

    public SweepJob(
        Request request, Activity? span, ServerSettings settings, InstanceSolver solver, CancellationToken cancellation)
        : base(request)
    {
        Span = span;
        _solver = solver;
        _tracedSupplies = settings.Tracing.InstancesPerBatch;

        AgentsLayout layout = default;
        Rules rules = default;
        var tally = new Tally(settings.Limits, settings.Workers);
        var reader = new WireReader(request.Span);
        while (reader.TryReadTag(out uint tag))
        {
            switch (Tag.Split(tag))
            {
                case (V1.SweepRequest.AgentsFieldNumber, Tag.Delimited):
                    layout.Merge(reader.ReadMessage());
                    break;
                case (SuppliesField, Tag.Delimited):
                    SmallMessages.MergeBundle(default, reader.ReadMessage());
                    tally.AddResult("supplies");
                    break;
                case (V1.SweepRequest.OptionsFieldNumber, Tag.Delimited):
                    _options = SmallMessages.MergeOptions(_options, reader.ReadMessage()) with { OmitRows = true };
                    break;
                case (V1.SweepRequest.RulesFieldNumber, Tag.Delimited):
                    rules = SmallMessages.MergeRules(rules, reader.ReadMessage());
                    break;
                default:
                    reader.Skip(tag);
                    break;
            }
        }

        _isPlain = !layout.HasTerms && rules == default;
        Plan(layout, ref tally, settings);
        span?.DescribeBatch(tally.Results);

        using Activity? phase = Traces.StartPreprocess(span);
        using var words = new Scratch<ulong>(layout.WordsToDecode);
        var source = new ColumnSource(new WireReader(request.Span), [V1.SweepRequest.AgentsFieldNumber]);
        Failure? failure =
            InstanceRules.ReadAgents(layout, rules, source, words.Span, settings.Limits, out Agents agents);
        _population = failure is null ? new Population(agents, rules, cancellation) : throw failure.ToRefusal();
    }

    /// <summary>A supply is a few bytes, but takes about as long as an instance of ten agents.</summary>
    protected override int Weigh(Part part) => 180 * part.Results;

    protected override void Answer(Part part, Reply reply, CancellationToken cancellation)
    {
        using ServerMetrics.Burst _ = _solver.BeginBurst();
        using var writer = new AllocationWriter(_options);
        cancellation.ThrowIfCancellationRequested();
        var result = ResultWriter.Listed(reply, id: []);
        var reader = new WireReader(Request.Span, part.Bytes);
        for (int index = part.FirstResult; reader.TryReadTag(out uint tag);)
        {
            if (Tag.Split(tag) is not (SuppliesField, Tag.Delimited))
            {
                reader.Skip(tag);
                continue;
            }

            Bundle supply = SmallMessages.MergeBundle(default, reader.ReadMessage());
            Activity? parent = index++ < _tracedSupplies ? Span : null;
            _solver.Report(_solver.Solve(_population, _isPlain, supply, writer, result, parent, cancellation), result);
        }
    }

    /// <summary>Cuts the supplies into parts and charges for them, now that the agents' cost is known.</summary>
    private void Plan(in AgentsLayout agents, ref Tally tally, ServerSettings settings)
    {
        tally.AddRows(agents.Rows);
        tally.AddSolve(agents.Rows, agents.HasTerms, supply: default, (long)agents.WordsToDecode * sizeof(ulong));
        var reader = new WireReader(Request.Span);
        for (int start = 0, index = 0; reader.TryReadTag(out uint tag); start = reader.Position)
        {
            if (Tag.Split(tag) is not (SuppliesField, Tag.Delimited))
            {
                reader.Skip(tag);
                continue;
            }

            Bundle supply = SmallMessages.MergeBundle(default, reader.ReadMessage());
            var surcharge = Surcharge.Of(tally.Estimate(agents.Rows, agents.HasTerms, supply), agents.Rows);
            AddToParts(start, reader.Position, surcharge);

            // A supply that takes as long as a solve takes as much memory too. Ranking has paid for the first.
            if (index++ > 0 && surcharge != default)
            {
                tally.AddSolve(agents.Rows, agents.HasTerms, supply);
            }
        }

        // Only the replies in the pipeline are held, and the one being sent.
        long segments = Parts.Take(Pipeline.MostSteps(settings) + 1).Sum(part => (long)part.Surcharge.Segments);

        // A sweep lists no rows, and what a solve needs for that goes towards the stored ranking.
        long stored = (tally.Rows * (StoredBytesPerRow - Tally.BytesToListRow))
            + (((2L * agents.Counts.Count) + agents.TermWords) * sizeof(ulong));
        tally.Charge(Request, extraBytes: stored + (segments * Surcharge.BytesPerSegment));
    }
}
