using System.Runtime.CompilerServices;
using EfxPo.Input;
using EfxPo.TwoKinds.Answers;
using EfxPo.TwoKinds.Methods.Splits;
using EfxPo.TwoKinds.Ranking;

namespace EfxPo.TwoKinds.Methods.Chores;

/// <summary>
/// Checks every result before it is returned, in constant time, trusting nothing about how it was built.
/// </summary>
internal static class ChoresCheck
{
    /// <summary>What is wrong with the allocation, or null.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.NoInlining)] // Or its caller would clear the groups.
    public static string? FindFault(in RankedAgents ranked, Bundle supply, ReadOnlySpan<Run> runs)
    {
        ref readonly Census census = ref ranked.Census;
        if (!Runs.AddUpTo(runs, census.Total, supply))
        {
            return "is not complete";
        }

        // Idle agents bear no cost, so only the active part of each run is looked at.
        Unsafe.SkipInit(out Groups storage);
        Span<Group> groups = storage;
        int count = 0;
        long end = 0;
        foreach ((long agents, Bundle bundle) in runs)
        {
            long start = Math.Max(end, census.Idle);
            end += agents;
            if (start < end)
            {
                Group group = groups[count++] = new Group(bundle, ranked[start], ranked[end - 1], end - start == 1);
                if ((census.FirstIsFree && bundle.First > 0 && group.Lowest.First > 0)
                    || (census.SecondIsFree && bundle.Second > 0 && group.Highest.Second > 0))
                {
                    return "is wasteful";
                }
            }
        }

        groups = groups[..count];
        if (!Group.AreEfx(groups, runs, areChores: true))
        {
            return "is not EFX";
        }

        // A free kind is optimal once it has gone to those who do not mind it.
        return census.AnyIsFree || IsProper(groups) || IsProper(Group.Mirror(groups)) ? null : "is not proper";
    }

    /// <summary>
    /// Whether each rank i before the last that holds a second chore holds fewer than v_i firsts. Then nobody can shed
    /// enough to take on a second from someone who minds it more, so no two agents can swap.
    /// </summary>
    private static bool IsProper(ReadOnlySpan<Group> groups)
    {
        while (!groups.IsEmpty && groups[^1].Bundle.Second == 0)
        {
            groups = groups[..^1];
        }

        foreach (ref readonly Group group in groups is [.., { IsAlone: true }] ? groups[..^1] : groups)
        {
            if (group.Lowest.Compare(firsts: group.Bundle.First, seconds: 1) >= 0)
            {
                return false;
            }
        }

        return true;
    }
}
