using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EfxPo.Arithmetic;
using EfxPo.TwoKinds.Answers;

namespace EfxPo.TwoKinds.Methods.Splits;

/// <summary>
/// Tests each group against all bundles at once, in floats, with no branch to mispredict. It passes only
/// what is clear by a margin, and leaves the rest to the exact check.
/// </summary>
internal static class EnvyScreen
{
    /// <summary>True only if the groups are EFX towards the runs, which give out no more than the supply.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)] // On its own, the loop keeps everything in registers.
    public static bool Passes(ReadOnlySpan<Group> groups, ReadOnlySpan<Run> runs, Bundle supply, bool areChores)
    {
        if (!Vector256.IsHardwareAccelerated || (supply.First | supply.Second) > long.MaxValue)
        {
            return false;
        }

        // So every number of copies, and every difference of two, fits a long.
        unchecked
        {
            // There is a lane for each of the most runs. Spare ones repeat the first.
            var firsts = Vector512.Create((long)runs[0].Bundle.First);
            var seconds = Vector512.Create((long)runs[0].Bundle.Second);
            for (int lane = 1; lane < runs.Length; lane++)
            {
                var here = Vector512.Equals(Vector512<long>.Indices, Vector512.Create<long>(lane));
                firsts = Vector512.ConditionalSelect(here, Vector512.Create((long)runs[lane].Bundle.First), firsts);
                seconds = Vector512.ConditionalSelect(here, Vector512.Create((long)runs[lane].Bundle.Second), seconds);
            }

            Vector512<long> clear = Vector512<long>.AllBitsSet;
            foreach (ref readonly Group group in groups)
            {
                var ownFirsts = Vector512.Create((long)group.Bundle.First);
                var ownSeconds = Vector512.Create((long)group.Bundle.Second);
                clear &= areChores
                    ? ComesToNoMore(group, ownFirsts, ownSeconds, firsts, seconds)
                    : ComesToNoMore(group, firsts, seconds, ownFirsts, ownSeconds);
            }

            return clear == Vector512<long>.AllBitsSet;
        }
    }

    /// <summary>Where one bundle, less any one copy, clearly comes to no more than another for all the group.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<long> ComesToNoMore(
        in Group group,
        Vector512<long> firsts,
        Vector512<long> seconds,
        Vector512<long> otherFirsts,
        Vector512<long> otherSeconds)
    {
        (Valuation lowest, Valuation highest) = (group.Lowest, group.Highest);

        // More seconds count most with the highest ratio, and anything else with the lowest.
        var byHighest = Vector512.GreaterThan(seconds, otherSeconds).AsUInt64();
        var a = Vector512.ConditionalSelect(byHighest, Vector512.Create(highest.First), Vector512.Create(lowest.First));
        var b =
            Vector512.ConditionalSelect(byHighest, Vector512.Create(highest.Second), Vector512.Create(lowest.Second));

        // Dropping the copy that counts least leaves the most. A true lane is −1, so adding it drops one.
        Vector512<long> dropsFirst = Vector512.AndNot(
            Vector512.IsZero(seconds) | Vector512.LessThanOrEqual(a, b).AsInt64(), Vector512.IsZero(firsts));
        Vector512<double> x = Vector512.ConvertToDouble(firsts - otherFirsts + dropsFirst)
            * (lowest.IsDouble ? a.AsDouble() : Vector512.ConvertToDouble(a));
        Vector512<double> y = Vector512.ConvertToDouble(seconds - otherSeconds + ~dropsFirst)
            * (lowest.IsDouble ? b.AsDouble() : Vector512.ConvertToDouble(b));

        // The signs are exact. An overflow makes the sum no number, which passes nothing.
        Vector512<double> margin =
            ((Vector512.Abs(x) + Vector512.Abs(y)) * Valuation.Doubt) + Vector512.Create(Valuation.Blur);
        return ((Vector512.LessThanOrEqual(x, Vector512<double>.Zero)
                & Vector512.LessThanOrEqual(y, Vector512<double>.Zero))
            | Vector512.LessThan(x + y + margin, Vector512<double>.Zero)).AsInt64();
    }
}
