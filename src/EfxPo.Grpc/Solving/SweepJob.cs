using System.Diagnostics;
using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Telemetry;
using EfxPo.Grpc.Wire;
using EfxPo.Memory;

namespace EfxPo.Grpc.Solving;

/// <summary>A <see cref="V1.SweepRequest"/>: its agents ranked once, and its supplies in parts.</summary>
internal sealed class SweepJob : Job
{
    private const int AgentsField = V1.SweepRequest.AgentsFieldNumber;
    private const int SuppliesField = V1.SweepRequest.SuppliesFieldNumber;
    private const int StoredBytesPerRow = 24;

    private readonly InstanceSolver _solver;
    private readonly int _tracedSupplies;
    private readonly SolveOptions _options;
    private readonly bool _isPlain;
    private readonly Population _population;

    public SweepJob(
        Request request, Activity? span, ServerSettings settings, InstanceSolver solver, CancellationToken cancellation)
        : base(request)
    {
        Span = span;
        _solver = solver;
        _tracedSupplies = settings.Tracing.InstancesPerBatch;
        Life = Lifetime.About(settings.Timeouts.MaxStreamAge);

        AgentsLayout layout = default;
        var envelope = new Envelope(request.Span, AgentsField)
        {
            OptionsField = V1.SweepRequest.OptionsFieldNumber,
            RulesField = V1.SweepRequest.RulesFieldNumber,
        };
        while (envelope.TryRead(out WireReader message))
        {
            layout.Merge(message);
        }

        Rules rules = envelope.Rules;
        _options = envelope.Options with { OmitRows = true };
        _isPlain = !layout.HasTerms && rules == default;
        Tally tally = Plan(layout, settings.Limits);
        MostPartsInHand = Charge(layout, tally, settings);
        span?.DescribeBatch(tally.Results);

        using Activity? phase = Traces.StartPreprocess(span);
        using var words = new Scratch<ulong>(layout.WordsToDecode);
        var source = new ColumnSource(new WireReader(request.Span), [AgentsField]);
        Failure? failure =
            InstanceRules.ReadAgents(layout, rules, source, words.Span, settings.Limits, out Agents agents);
        _population = failure is null ? new Population(agents, rules, cancellation) : throw failure.ToRefusal();
    }

    /// <summary>How many parts it has paid to have being solved or sent at any one time.</summary>
    public int MostPartsInHand { get; }

    /// <summary>A supply is a few bytes, but takes about as long as an instance of ten agents.</summary>
    protected override long PlainEffortOf(Part part) => 10 * Effort.PerRow * part.Results;

    protected override void Answer(Part part, Reply reply, CancellationToken cancellation)
    {
        using ServerMetrics.Burst _ = _solver.BeginBurst();
        using var writer = new AllocationWriter(_options);
        cancellation.ThrowIfCancellationRequested();
        var result = ResultWriter.Listed(reply, id: []);
        var reader = new WireReader(Request.Span, part.Bytes);
        for (int index = part.FirstResult; reader.TryFind(SuppliesField, out WireReader message); index++)
        {
            Bundle supply = SmallMessages.MergeBundle(default, message);
            Activity? parent = index < _tracedSupplies ? Span : null;
            _solver.Report(_solver.Solve(_population, _isPlain, supply, writer, result, parent, cancellation), result);
        }
    }

    /// <summary>Counts the supplies and cuts them into parts, now that the agents' cost is known.</summary>
    private Tally Plan(in AgentsLayout agents, LimitSettings limits)
    {
        var tally = new Tally(limits);
        tally.AddRows(agents.Rows);
        tally.AddSolve(agents.Rows, agents.HasTerms, supply: default, (long)agents.WordsToDecode * sizeof(ulong));
        for (var envelope = new Envelope(Request.Span, SuppliesField); envelope.TryRead(out WireReader message);)
        {
            Bundle supply = SmallMessages.MergeBundle(default, message);
            tally.AddResult("supplies");
            var surcharge = Surcharge.Of(tally.Estimate(agents.Rows, agents.HasTerms, supply), agents.Rows);
            AddToParts(envelope.Latest, surcharge);

            // A supply that takes as long as a solve takes as much memory too. Ranking has paid for the first.
            if (tally.Results > 1 && surcharge != default)
            {
                tally.AddSolve(agents.Rows, agents.HasTerms, supply);
            }
        }

        return tally;
    }

    /// <summary>
    /// Charges for the parts in hand, and says how many those are: as many as a pipeline takes, or fewer if they are
    /// large. It keeps enough to occupy the workers, unless that would need over half of the server's memory budget.
    /// </summary>
    private int Charge(in AgentsLayout agents, Tally tally, ServerSettings settings)
    {
        // A sweep lists no rows, and what a solve needs for that goes towards the stored ranking.
        long stored = (tally.Rows * (StoredBytesPerRow - Tally.BytesToListRow))
            + (((2L * agents.Counts.Count) + agents.TermWords) * sizeof(ulong));
        long Replies(int parts) =>
            Parts.Take(parts).Sum(part => (long)part.Surcharge.Segments) * Surcharge.BytesPerSegment;
        long Needs(int parts) =>
            stored + tally.Needs(Request, solves: Math.Min(parts, settings.Workers)) + Replies(parts);

        long most = Math.Max(settings.Limits.MaxBytesInFlight / 2, Needs(1));
        int inHand = Pipeline.MostInHand(settings);
        while (Needs(inHand) > most
            || (inHand > settings.Workers + 1 && Replies(inHand) > settings.Limits.MaxStreamBytesInFlight))
        {
            inHand--;
        }

        Request.Lease.Resize(Needs(inHand));
        return inHand;
    }
}
