using Google.OrTools.Sat;

namespace EfxPo.Benchmarks.Rivals;

/// <summary>
/// What one would write without the paper, as a CP-SAT model: the allocation of most welfare that is EFX, or that is
/// within the caps if there are any.
/// </summary>
internal static class WelfareModel
{
    /// <summary>The best allocation found within the cap, or null if none was.</summary>
    public static Bundle[]? Solve(Problem problem, TimeSpan cap, out bool isProvedBest)
    {
        (long A, long B)[] agents = [.. problem.First.Zip(problem.Second, (a, b) => ((long)a, (long)b))];
        Bundle supply = problem.Supply;
        var model = new CpModel();
        IntVar[] firsts = [.. agents.Select(_ => model.NewIntVar(0, (long)supply.First, ""))];
        IntVar[] seconds = [.. agents.Select(_ => model.NewIntVar(0, (long)supply.Second, ""))];
        model.AddLinearConstraint(LinearExpr.Sum(firsts), problem.IsPlain ? (long)supply.First : 0, (long)supply.First);
        model.AddLinearConstraint(
            LinearExpr.Sum(seconds), problem.IsPlain ? (long)supply.Second : 0, (long)supply.Second);

        LinearExpr Worth(int i, int j) => (agents[i].A * firsts[j]) + (agents[i].B * seconds[j]);
        BoolVar IsPositive(IntVar amount)
        {
            BoolVar positive = model.NewBoolVar("");
            model.Add(amount >= 1).OnlyEnforceIf(positive);
            model.Add(amount == 0).OnlyEnforceIf(positive.Not());
            return positive;
        }

        for (int j = 0; j < agents.Length; j++)
        {
            if (!problem.IsPlain)
            {
                model.Add(firsts[j] + seconds[j] <= (long)problem.Caps[j]);
                continue;
            }

            BoolVar hasFirst = IsPositive(firsts[j]), hasSecond = IsPositive(seconds[j]);
            foreach (int i in Enumerable.Range(0, agents.Length).Where(i => i != j))
            {
                // Dropping the dearer good always ends the envy; dropping the cheaper must if there is one to drop.
                (long a, long b) = agents[i];
                model.Add(Worth(i, i) >= Worth(i, j) - Math.Max(a, b));
                model.Add(Worth(i, i) >= Worth(i, j) - Math.Min(a, b)).OnlyEnforceIf(a < b ? hasFirst : hasSecond);
            }
        }

        model.Maximize(LinearExpr.Sum(Enumerable.Range(0, agents.Length).Select(i => Worth(i, i))));
        using var solver = new CpSolver();

        // Fewer than eight workers would leave out some of its strategies.
        solver.StringParameters = FormattableString.Invariant($"max_time_in_seconds:{cap.TotalSeconds} num_workers:8");
        CpSolverStatus status = solver.Solve(model);
        isProvedBest = status == CpSolverStatus.Optimal;
        return status is CpSolverStatus.Optimal or CpSolverStatus.Feasible
            ? [.. firsts.Zip(seconds, (x, y) => new Bundle((ulong)solver.Value(x), (ulong)solver.Value(y)))]
            : null;
    }
}
