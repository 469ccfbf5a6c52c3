using Google.OrTools.Sat;

namespace EfxPo.Benchmarks.Dividing;

/// <summary>
/// What one would write for goods under total caps, as a CP-SAT model: the EF1 allocation of most welfare.
/// </summary>
internal static class MostWelfareModel
{
    /// <summary>The best allocation found in the time, or null if none was.</summary>
    public static ulong[]? Find(Workload problem, bool mustBeEf1, TimeSpan limit, out bool isProvedBest)
    {
        var model = new CpModel();
        (int[] rows, int[] kinds) = ([.. Enumerable.Range(0, problem.Rows)], [.. Enumerable.Range(0, problem.Kinds)]);
        IntVar[][] copies = [.. rows.Select(row => kinds
            .Select(kind => model.NewIntVar(0, (long)Math.Min(problem.Supply[kind], problem.TotalCaps[row]), ""))
            .ToArray())];
        foreach (int kind in kinds)
        {
            model.Add(LinearExpr.Sum(rows.Select(row => copies[row][kind])) <= (long)problem.Supply[kind]);
        }

        foreach (int row in rows)
        {
            model.Add(LinearExpr.Sum(copies[row]) <= (long)problem.TotalCaps[row]);
        }

        foreach (int holder in mustBeEf1 ? rows : [])
        {
            RequireNoComplaint(model, problem, copies, holder);
        }

        model.Maximize(LinearExpr.Sum(rows.Select(row => Worth(problem, row, copies[row]))));
        using var solver = new CpSolver();

        // Fewer than eight workers would leave out some of its strategies.
        solver.StringParameters =
            FormattableString.Invariant($"max_time_in_seconds:{limit.TotalSeconds} num_workers:8");
        CpSolverStatus status = solver.Solve(model);
        isProvedBest = status == CpSolverStatus.Optimal;
        return status is CpSolverStatus.Optimal or CpSolverStatus.Feasible
            ? [.. copies.SelectMany(bundle => bundle).Select(count => (ulong)solver.Value(count))]
            : null;
    }

    /// <summary>
    /// Dropping the best good held always helps most. And the best part of a bundle within a cap is the least, over
    /// thresholds t, of t · cap plus each copy's worth above t. So some one threshold must leave no envy.
    /// </summary>
    private static void RequireNoComplaint(CpModel model, Workload problem, IntVar[][] copies, int holder)
    {
        BoolVar[] holds = Array.ConvertAll(copies[holder], _ => model.NewBoolVar(""));
        foreach ((BoolVar held, IntVar count) in holds.Zip(copies[holder]))
        {
            model.Add(count >= 1).OnlyEnforceIf(held);
            model.Add(count == 0).OnlyEnforceIf(held.Not());
        }

        foreach (int row in Enumerable.Range(0, problem.Rows).Where(row => row != holder))
        {
            (long weight, long theirs) = ((long)problem.Weights[row], (long)problem.Weights[holder]);
            long cap = (long)problem.TotalCaps[row];
            long[] values = [.. Enumerable.Range(0, problem.Kinds).Select(kind => problem.Value(row, kind))];
            bool canPassCap = (long)problem.TotalCaps[holder] * weight > cap * theirs;
            List<ILiteral> ways = [];
            foreach (long threshold in canPassCap ? values.Append(0).Distinct() : [0])
            {
                long[] above = Array.ConvertAll(values, value => Math.Max(value - threshold, 0));
                IntVar dropped = model.NewIntVar(0, above.Max(), "");
                model.AddMaxEquality(dropped, holds.Zip(above, (held, worth) => held * worth));
                ways.Add(model.NewBoolVar(""));
                LinearExpr seen = weight * (LinearExpr.WeightedSum(copies[holder], above) - dropped);
                model.Add(theirs * Worth(problem, row, copies[row]) >= seen + (theirs * threshold * cap))
                    .OnlyEnforceIf(ways[^1]);
            }

            model.AddBoolOr(ways);
        }
    }

    private static LinearExpr Worth(Workload problem, int row, IntVar[] bundle) =>
        LinearExpr.WeightedSum(bundle, bundle.Select((_, kind) => problem.Value(row, kind)));
}
