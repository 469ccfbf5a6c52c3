using EfxPo.AnyKinds.Problems;
using EfxPo.Work;

namespace EfxPo;

/// <summary>Lets Divide borrow Solve's answer where just two kinds count. Thread-safe.</summary>
internal static class SolveBridge
{
    /// <summary>
    /// Agent by agent, or null unless two kinds count. It heeds weights and caps on goods, and no other rule. It is EFX
    /// where there are neither.
    /// </summary>
    public static ulong[]? Divide(in Problem problem, Economy economy, WorkMeter work)
    {
        bool Counts(int kind) => economy.Supply[kind] > 0
            && Enumerable.Range(0, economy.Agents).Any(agent => economy.Wants(agent, kind));

        if (KindPair.Of(problem, economy, Counts) is not { } pair)
        {
            return null;
        }

        work.Spend(100L * economy.Agents);
        using var answer = new AllocationBuffer();
        Solver.Solve(
            pair.Agents, pair.Supply, new Rules { Chores = economy.AreChores }, answer, trace: null, work.Remainder);
        ulong[] copies = new ulong[economy.Agents * economy.Kinds];
        for (int segment = 0; segment < answer.Segments.Length; segment++)
        {
            Bundle bundle = answer.Segments[segment].Bundle;
            foreach (int agent in answer.RowsOf(segment))
            {
                (copies[economy.Cell(agent, pair.First)], copies[economy.Cell(agent, pair.Second)]) =
                    (bundle.First, bundle.Second);
            }
        }

        return copies;
    }
}
