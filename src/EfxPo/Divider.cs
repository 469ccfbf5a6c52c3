using EfxPo.AnyKinds.Problems;
using EfxPo.Tracing;
using EfxPo.Work;

namespace EfxPo;

/// <summary>Divides any number of kinds of goods or chores, as fairly as it can find. Thread-safe.</summary>
public static class Divider
{
    /// <summary>The same problem gets the same answer on every processor.</summary>
    /// <param name="problem">What to divide, and among whom.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">The problem is invalid, or nothing can meet its bounds.</exception>
    /// <exception cref="WorkLimitException">It would take more than about a minute.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public static Division Divide(Problem problem, CancellationToken cancellation = default) =>
        Divide(problem, new WorkMeter(WorkMeter.DefaultLimit, cancellation), trace: null);

    /// <summary>For an edge, which sets the limit of work and has begun the trace.</summary>
    internal static Division Divide(in Problem problem, WorkMeter work, SolveTrace? trace)
    {
        trace?.Enter(Phases.Preprocess);
        var economy = new Economy(problem);
        work.Spend(economy.Agents);
        throw new NotImplementedException();
    }
}
