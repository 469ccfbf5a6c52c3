using System.Diagnostics;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Telemetry;
using EfxPo.Grpc.Wire;
using EfxPo.Memory;
using EfxPo.Ranking;
using EfxPo.Search;
using EfxPo.Tracing;

namespace EfxPo.Grpc.Solving;

/// <summary>
/// The one solve path: wire → validation → ranking → search → segments → wire. A small instance goes through it
/// without allocating. Thread-safe.
/// </summary>
internal sealed class InstanceSolver(ServerSettings settings, ServerMetrics metrics, ILogger<InstanceSolver> log)
{
    private const int WordsOnStack = 48;

    /// <summary>Writes the instance's allocation, or else writes nothing and says why.</summary>
    public Failure? Solve(
        in InstanceLayout instance,
        AgentsSource source,
        SolveOptions options,
        in ResultWriter result,
        Activity? parent,
        CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        using var trace = SolveTrace.Start(parent);
        using var words = new Scratch<ulong>(instance.Agents.WordsToDecode, stackalloc ulong[WordsOnStack]);
        using var workspace = new Scratch<ulong>(
            RankedAgents.WorkspaceLength(instance.Agents.Rows), stackalloc ulong[WordsOnStack]);

        scoped RankedAgents ranked;
        using (trace.Phase(SolveTrace.Preprocess))
        {
            Failure? failure =
                InstanceRules.ReadAgents(instance.Agents, source, words.Span, settings.Limits, out Agents agents);
            if ((failure ?? InstanceRules.CheckId(instance.Id, settings.Limits)) is { } refused)
            {
                return Failed(refused, trace);
            }

            ranked = RankedAgents.Select(agents, workspace.Span, cancellation);
        }

        return Answer(ranked, instance.Supply, options, result, trace, started);
    }

    /// <summary>The same for agents that are ranked already.</summary>
    public Failure? Solve(
        in RankedAgents ranked, Bundle supply, SolveOptions options, in ResultWriter result, Activity? parent)
    {
        long started = Stopwatch.GetTimestamp();
        using var trace = SolveTrace.Start(parent);
        return Answer(ranked, supply, options, result, trace, started);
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

    private Failure? Answer(
        in RankedAgents ranked,
        Bundle supply,
        SolveOptions options,
        in ResultWriter result,
        SolveTrace trace,
        long started)
    {
        Division division;
        try
        {
            division = Division.Find(ranked, supply, trace);
        }
        catch (Exception bug) when (bug is not (OperationCanceledException or OutOfMemoryException))
        {
            log.SolveFailed(bug);
            return Failed(
                new Failure(V1.ErrorCode.Internal, "the server found no answer that passed its check"), trace);
        }

        using (trace.Phase(SolveTrace.Encode))
        {
            AllocationWriter.Write(ranked, division, options, result);
        }

        trace.Span?.DescribeSolve(ranked.Rows, ranked.Census.Total, division.Certificate);
        ServerMetrics.NoteSolved(division.Certificate.Construction, ranked.Census.Total, started);
        return null;
    }

    private Failure Failed(Failure failure, SolveTrace trace)
    {
        trace.Span?.DescribeFailure(failure.Code);
        metrics.CountFailed(failure.Code);
        return failure;
    }
}
