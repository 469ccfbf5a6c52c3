using System.Runtime.CompilerServices;
using EfxPo.Input;
using EfxPo.TwoKinds.Answers;
using EfxPo.TwoKinds.Methods.Splits;
using EfxPo.TwoKinds.Ranking;

namespace EfxPo.TwoKinds.Methods.Goods;

/// <summary>
/// Checks every result before it is returned, in constant time, trusting nothing about how it was built. An allocation
/// that is complete, not wasteful and proper is Pareto optimal.
/// </summary>
internal static class GoodsCheck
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

        // Idle agents envy nobody, so only the active part of each run is looked at.
        Unsafe.SkipInit(out Groups storage);
        Span<Group> groups = storage;
        int count = 0;
        long end = 0;
        foreach ((long agents, Bundle bundle) in runs)
        {
            long start = end;
            end += agents;
            if (census.AnyIsFree && Wastes(census, bundle, start, end))
            {
                return "is wasteful";
            }

            start = Math.Max(start, census.Idle);
            if (start < end)
            {
                groups[count++] = new Group(bundle, ranked[start], ranked[end - 1], IsAlone: start == end - 1);
            }
        }

        groups = groups[..count];
        if (!Group.AreEfx(groups, runs, areChores: false))
        {
            return "is not EFX";
        }

        // Where only one good is wanted, wasting none of it is enough.
        bool bothWanted = census.FirstIsWanted && census.SecondIsWanted;
        return !bothWanted || IsProper(groups) || IsProper(Group.Mirror(groups)) ? null : "is not proper";
    }

    /// <summary>Whether someone holds a good that is worthless to them and worth something to another.</summary>
    private static bool Wastes(in Census census, Bundle bundle, long start, long end)
    {
        bool allWantFirst = census.ValuesFirst(start) && census.ValuesFirst(end - 1);
        bool allWantSecond = census.ValuesSecond(start);
        return (!allWantFirst && bundle.First > 0 && census.FirstIsWanted)
            || (!allWantSecond && bundle.Second > 0 && census.SecondIsWanted);
    }

    /// <summary>Whether all after t, the first to hold a second good, hold fewer than v_t first goods.</summary>
    private static bool IsProper(ReadOnlySpan<Group> groups)
    {
        while (!groups.IsEmpty && groups[0].Bundle.Second == 0)
        {
            groups = groups[1..];
        }

        if (groups.IsEmpty)
        {
            return true;
        }

        ulong most = 0;
        foreach (ref readonly Group group in groups[0].IsAlone ? groups[1..] : groups)
        {
            most = Math.Max(most, group.Bundle.First);
        }

        return groups[0].Lowest.Compare(firsts: most, seconds: 1) < 0;
    }
}
