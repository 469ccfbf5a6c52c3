using Google.OrTools.Sat;

namespace EfxPo.Benchmarks.Dividing;

/// <summary>
/// The search's question, put to CP-SAT: is there an envy-free and Pareto optimal allocation of goods? One model
/// proposes the envy-free one of most welfare, and another tries to beat it. Whatever beats one rules out all that it
/// beats.
/// </summary>
internal static class EnvyFreeModel
{
    /// <summary>Such an allocation, or null if there is none.</summary>
    public static ulong[]? Find(Workload problem)
    {
        var fair = new Model(problem);
        int[] rows = [.. Enumerable.Range(0, problem.Rows)];
        foreach ((int row, int other) in from row in rows from other in rows where row != other select (row, other))
        {
            (long weight, long otherWeight) = ((long)problem.Weights[row], (long)problem.Weights[other]);
            fair.Add(fair.Worth(row, row) * otherWeight >= fair.Worth(row, other) * weight);
        }

        while (fair.MostWelfare() is { } proposal)
        {
            var rival = new Model(problem);
            Array.ForEach(rows, row => rival.Add(rival.Worth(row, row) >= proposal.Worths[row]));
            long[] better = rival.MostWelfare()!.Worths;
            if (better.SequenceEqual(proposal.Worths))
            {
                return proposal.Copies;
            }

            // A later proposal must do better for someone, or as well for all.
            BoolVar[] escapes = [.. rows.Append(0).Select(_ => fair.NewBoolVar(""))];
            fair.AddBoolOr(escapes);
            foreach (int row in rows)
            {
                fair.Add(fair.Worth(row, row) > better[row]).OnlyEnforceIf(escapes[row]);
                fair.Add(fair.Worth(row, row) == better[row]).OnlyEnforceIf(escapes[^1]);
            }
        }

        return null;
    }

    private sealed record Solution(ulong[] Copies, long[] Worths);

    private sealed class Model : CpModel
    {
        private readonly Workload _problem;
        private readonly IntVar[][] _copies;

        public Model(Workload problem)
        {
            _problem = problem;
            _copies = [.. problem.Weights.Select(
                _ => Array.ConvertAll(problem.Supply, most => NewIntVar(0, (long)most, "")))];
            foreach ((int kind, ulong supply) in problem.Supply.Index())
            {
                Add(LinearExpr.Sum(_copies.Select(bundle => bundle[kind])) == (long)supply);
            }

            Maximize(LinearExpr.Sum(_copies.Select((_, row) => Worth(row, row))));
        }

        public LinearExpr Worth(int row, int holder) =>
            LinearExpr.WeightedSum(_copies[holder], _problem.Supply.Select((_, kind) => _problem.Value(row, kind)));

        public Solution? MostWelfare()
        {
            // On models this small, one worker is faster than several.
            using var solver = new CpSolver { StringParameters = "num_workers:1" };
            return solver.Solve(this) == CpSolverStatus.Optimal
                ? new Solution(
                    [.. _copies.SelectMany(bundle => bundle).Select(copies => (ulong)solver.Value(copies))],
                    [.. _copies.Select((_, row) => solver.Value(Worth(row, row)))])
                : null;
        }
    }
}
