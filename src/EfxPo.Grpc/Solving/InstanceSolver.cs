using System.Diagnostics;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Telemetry;
using EfxPo.Grpc.Wire;
using EfxPo.Input;
using EfxPo.Memory;
using EfxPo.Tracing;

namespace EfxPo.Grpc.Solving;

/// <summary>
/// Takes one instance from the wire, through the library's door, and back to the wire. A small one goes through
/// without allocating. Thread-safe.
/// </summary>
internal sealed class InstanceSolver(ServerSettings settings, ServerMetrics metrics, ILogger<InstanceSolver> log)
{
    private const int WordsOnStack = 48;

    /// <summary>Writes the instance's allocation, or else writes nothing and says why.</summary>
    public Failure? Solve(
        in InstanceLayout instance,
        ColumnSource source,
        in AllocationWriter writer,
        in ResultWriter result,
        Activity? parent,
        CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        using var trace = SolveTrace.Start(parent);
        trace?.Enter(Phases.Preprocess);
        using var words = new Scratch<ulong>(instance.Agents.WordsToDecode, stackalloc ulong[WordsOnStack]);
        Failure? failure = InstanceRules.ReadAgents(
            instance.Agents, instance.Rules, source, words.Span, settings.Limits, out Agents agents);
        failure ??= InstanceRules.CheckId(instance.Id, settings.Limits);
        return Solve(failure, agents, instance.Supply, instance.Rules, writer.Buffer, trace, cancellation)
            ?? Write(writer, result, instance.IsPlain, agents.Census.Total, started);
    }

    /// <summary>Adds the answer to one instance among columns, or else its error.</summary>
    public void Solve(
        ColumnsLayout columns,
        int instance,
        Range rows,
        AllocationBuffer allocation,
        ref ColumnsWriter writer,
        Activity? parent,
        CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        using var trace = SolveTrace.Start(parent);
        trace?.Enter(Phases.Preprocess);
        ValueColumns values = columns.ValuesOf(rows);
        Failure? failure = InstanceRules.CheckAgents(
            values, counts: [], columns.TermsOf(rows), columns.Rules, settings.Limits, out Agents agents);
        Bundle supply = columns.SupplyOf(instance);
        if (Solve(failure, agents, supply, columns.Rules, allocation, trace, cancellation) is { } failed)
        {
            writer.AddError(failed.Code, failed.Message, values.Rows);
            metrics.CountRefusal(failed.Limit);
            return;
        }

        writer.Add(allocation, values.Rows);
        ServerMetrics.NoteSolved(allocation.Certificate.Construction, values.Rows, started);
    }

    /// <summary>The same for agents that are ranked already.</summary>
    public Failure? Solve(
        Population population,
        bool isPlain,
        Bundle supply,
        in AllocationWriter writer,
        in ResultWriter result,
        Activity? parent,
        CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        using var trace = SolveTrace.Start(parent);
        try
        {
            population.Solve(supply, writer.Buffer, trace, Workers.Allow(settings.Limits, cancellation));
        }
        catch (Exception thrown) when (Failure.EndsOneAnswer(thrown))
        {
            return Failure.Of(thrown, settings.Limits, log).Record(trace, metrics);
        }

        return Write(writer, result, isPlain, population.AgentCount, started);
    }

    /// <summary>Goes round the solves of one part, and counts them when it is disposed of.</summary>
    public ServerMetrics.Burst BeginBurst() => new(metrics);

    /// <summary>Puts a failure in its instance's place in a list of results.</summary>
    public void Report(Failure? failure, in ResultWriter result)
    {
        if (failure is not null)
        {
            result.WriteError(failure.Code, failure.Message);
            metrics.CountRefusal(failure.Limit);
        }
    }

    private static Failure? Write(
        in AllocationWriter writer, in ResultWriter result, bool isPlain, long agents, long started)
    {
        writer.Write(result, isPlain);
        ServerMetrics.NoteSolved(writer.Buffer.Certificate.Construction, agents, started);
        return null;
    }

    /// <summary>Solves an instance unless it has been refused, and counts a failure of either kind.</summary>
    private Failure? Solve(
        Failure? refused,
        in Agents agents,
        Bundle supply,
        Rules rules,
        AllocationBuffer allocation,
        SolveTrace? trace,
        CancellationToken cancellation)
    {
        if (refused is not null)
        {
            return refused.Record(trace, metrics);
        }

        try
        {
            Solver.Solve(agents, supply, rules, allocation, trace, Workers.Allow(settings.Limits, cancellation));
            return null;
        }
        catch (Exception thrown) when (Failure.EndsOneAnswer(thrown))
        {
            return Failure.Of(thrown, settings.Limits, log).Record(trace, metrics);
        }
    }
}
