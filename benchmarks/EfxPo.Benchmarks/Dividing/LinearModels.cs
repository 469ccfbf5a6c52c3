using Google.OrTools.LinearSolver;
using Optimiser = Google.OrTools.LinearSolver.Solver;

namespace EfxPo.Benchmarks.Dividing;

/// <summary>What schedulers and fair-division sites solve, as programs for OR-Tools.</summary>
internal static class LinearModels
{
    private const long MostMilliseconds = 30_000;

    /// <summary>The most Nash welfare, by weight, with each logarithm bounded by tangents 5% apart.</summary>
    public static ulong[]? MostNashWelfare(Workload problem)
    {
        using Optimiser solver = Optimiser.CreateSolver("SCIP");
        Variable[] copies = Copies(solver, problem, areWhole: true);
        for (int row = 0; row < problem.Rows; row++)
        {
            Variable worth = solver.MakeNumVar(0, double.PositiveInfinity, ""), log = solver.MakeNumVar(0, 100, "");
            AtLeast(solver, problem, copies, row, worth, times: 1);
            solver.Objective().SetCoefficient(log, problem.Weights[row]);
            for (double at = 50; at < 10 * FairShare(problem, row); at *= 1.05)
            {
                solver.Add(log - (worth / at) <= Math.Log(at) - 1);
            }
        }

        return Solve(solver, copies) is { } found ? [.. found.Select(count => (ulong)Math.Round(count))] : null;
    }

    /// <summary>
    /// Cuts copies so that the least of worth over fair share is greatest, and rounds by largest remainder.
    /// </summary>
    public static ulong[]? MaxMin(Workload problem)
    {
        using Optimiser solver = Optimiser.CreateSolver("GLOP");
        Variable[] copies = Copies(solver, problem, areWhole: false);
        Variable least = solver.MakeNumVar(0, double.PositiveInfinity, "");
        solver.Objective().SetCoefficient(least, 1);
        double allWeights = problem.Weights.Sum(weight => (double)weight);
        for (int row = 0; row < problem.Rows; row++)
        {
            AtLeast(solver, problem, copies, row, least, FairShare(problem, row, allWeights));
        }

        if (Solve(solver, copies) is not { } parts)
        {
            return null;
        }

        ulong[] whole = [.. parts.Select(part => (ulong)Math.Max(0, part))];
        foreach (IGrouping<int, int> cells in Enumerable.Range(0, whole.Length).GroupBy(cell => cell % problem.Kinds))
        {
            int left = (int)problem.Supply[cells.Key] - cells.Sum(cell => (int)whole[cell]);
            cells.OrderByDescending(cell => parts[cell] - whole[cell]).Take(left).ToList()
                .ForEach(cell => whole[cell]++);
        }

        return whole;
    }

    private static double FairShare(Workload problem, int row, double? allWeights = null) =>
        problem.Supply.Select((copies, kind) => (double)copies * problem.Value(row, kind)).Sum() * problem.Weights[row]
        / (allWeights ?? problem.Weights.Sum(weight => (double)weight));

    private static Variable[] Copies(Optimiser solver, Workload problem, bool areWhole)
    {
        Constraint[] supplies = [.. problem.Supply.Select(copies => solver.MakeConstraint(0, copies))];
        return [.. problem.Values.Select((_, cell) =>
        {
            Variable copies = solver.MakeVar(0, problem.Supply[cell % problem.Kinds], areWhole, "");
            supplies[cell % problem.Kinds].SetCoefficient(copies, 1);
            return copies;
        })];
    }

    /// <summary>Requires that a row's bundle is worth at least so many times a variable.</summary>
    private static void AtLeast(
        Optimiser solver, Workload problem, Variable[] copies, int row, Variable floor, double times)
    {
        Constraint worth = solver.MakeConstraint(0, double.PositiveInfinity);
        worth.SetCoefficient(floor, -times);
        for (int kind = 0; kind < problem.Kinds; kind++)
        {
            worth.SetCoefficient(copies[(row * problem.Kinds) + kind], problem.Value(row, kind));
        }
    }

    /// <summary>The best that it finds in its time, or null.</summary>
    private static double[]? Solve(Optimiser solver, Variable[] copies)
    {
        solver.Objective().SetMaximization();
        solver.SetTimeLimit(MostMilliseconds);
        return solver.Solve() is Optimiser.ResultStatus.OPTIMAL or Optimiser.ResultStatus.FEASIBLE
            ? [.. copies.Select(count => count.SolutionValue())]
            : null;
    }
}
