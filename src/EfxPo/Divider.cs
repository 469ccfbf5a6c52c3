using System.Diagnostics;
using EfxPo.AnyKinds.Bargaining;
using EfxPo.AnyKinds.Exchanging;
using EfxPo.AnyKinds.Grading;
using EfxPo.AnyKinds.Problems;
using EfxPo.AnyKinds.Searching;
using EfxPo.Arithmetic;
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

    /// <summary>The working memory of dividing a problem of this size, at the most.</summary>
    internal static long Estimate(int rows, int kinds) =>
        ExchangeMethod.Bytes(rows, kinds) + BargainMethod.Bytes(rows, kinds) + (56L * rows * kinds);

    /// <summary>For an edge, which sets the limit of work and has begun the trace.</summary>
    internal static Division Divide(in Problem problem, WorkMeter work, SolveTrace? trace)
    {
        trace?.Enter(Phases.Preprocess);
        var economy = new Economy(problem);
        Economy unbounded = economy.WithBansOnly();

        Equilibrium equilibrium = ExchangeMethod.Divide(unbounded, work, trace);
        Outcome outcome = LookForBetter(problem, unbounded, equilibrium, work, trace);
        if (economy.IsBounded)
        {
            outcome = economy.Allows(outcome.Copies) ? outcome : MeetBounds(problem, economy, equilibrium, work, trace);
            if (!economy.Allows(outcome.Copies))
            {
                throw new UnreachableException("The answer breaks a bound.");
            }

            // Caps may hide what was envied, and any bound changes which allocations are optimal.
            trace?.Enter(Phases.Grade);
            outcome = new Outcome(outcome.Copies, Grader.Strongest(economy, outcome.Copies, outcome.Guarantee, work));
        }

        (ulong[] copies, Guarantee guarantee, bool envyUnavoidable) = outcome;
        double[] prices = copies == equilibrium.Copies ? Rounded(equilibrium.Prices) : [];
        return new Division(economy.ByRow(copies), LeftOver(economy, copies), guarantee, prices, envyUnavoidable);
    }

    /// <summary>The exchange's answer, or one with less envy: the search's, or for two kinds Solve's.</summary>
    private static Outcome LookForBetter(
        in Problem problem, Economy economy, Equilibrium start, WorkMeter work, SolveTrace? trace)
    {
        trace?.Enter(Phases.Grade);
        Guarantee grade = Grader.Strongest(economy, start.Copies, Guarantee.Ef1, work);
        if (grade is Guarantee.EnvyFree or Guarantee.Balanced)
        {
            return new Outcome(start.Copies, grade);
        }

        trace?.Enter(Phases.SearchFairer);
        Outcome outcome = FairerSearch.Run(economy, start, grade, work);
        if (outcome.Guarantee == Guarantee.Ef1 && economy.WeighEqually && !economy.BansAChore
            && SolveBridge.Divide(problem, economy, work) is { } solved && new Restraint(economy, start).Allows(solved))
        {
            return outcome with { Copies = solved, Guarantee = Grader.Strongest(economy, solved, Guarantee.Efx, work) };
        }

        return outcome;
    }

    /// <summary>An allocation within bounds that bind, and what its method proved of it.</summary>
    private static Outcome MeetBounds(
        in Problem problem, Economy economy, Equilibrium start, WorkMeter work, SolveTrace? trace)
    {
        if (ExchangeMethod.IsOneEach(economy))
        {
            // Without its one copy a bundle is empty, and nobody envies that.
            return new Outcome(ExchangeMethod.GiveOneEach(economy, work, trace), Guarantee.Efx);
        }

        bool solveCan = !economy.AreChores && !economy.HasMinimums && !economy.HasHistory;
        return !BargainMethod.Serves(economy) && solveCan && SolveBridge.Divide(problem, economy, work) is { } solved
            ? new Outcome(solved, Guarantee.Ef1)
            : BargainMethod.Divide(economy, start, work, trace);
    }

    private static ulong[] LeftOver(Economy economy, ulong[] copies)
    {
        ulong[] left = economy.Supply.ToArray();
        for (int agent = 0; agent < economy.Agents; agent++)
        {
            for (int kind = 0; kind < left.Length; kind++)
            {
                left[kind] -= copies[economy.Cell(agent, kind)];
            }
        }

        return left;
    }

    private static double[] Rounded(Fraction[] prices)
    {
        Fraction dearest = prices.Max();
        return Array.ConvertAll(prices, price => price.Sign == 0 ? 0 : (price / dearest).Approximate());
    }
}
