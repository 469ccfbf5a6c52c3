using System.Numerics;
using EfxPo.AnyKinds.Problems;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Auditing;

/// <summary>Proportionality, and balance: what a row may claim of the supply, and of those whom it envies.</summary>
internal static class EntitlementAudit
{
    public static Finding JudgeProportional(Estate estate, WorkMeter work)
    {
        Economy economy = estate.Economy;
        UInt128 parts =
            Enumerable.Range(0, estate.Rows).Aggregate(UInt128.Zero, (sum, row) => sum + economy.Weight(row));
        var viewer = new Appraiser(estate, work);
        for (int row = 0; row < estate.Rows; row++)
        {
            viewer.LookAs(row);
            if (viewer.Prefers(economy.Supply, parts, Appraiser.NoDrop))
            {
                BigInteger gap = viewer.Gap(economy.Supply, economy.Weight(row), parts, Appraiser.NoDrop);
                var common = BigInteger.GreatestCommonDivisor(gap, parts);
                var evidence = new Witness.Evidence(
                    [row],
                    Testimony.Texts(estate.BundleOf(row)),
                    ExactValues.Write(gap / common, economy.Values.Unit(row)),
                    Testimony.Divisor(parts / common));
                return new Finding(
                    $"row {row} is worse off by {Testimony.Amount(evidence)} than with its part of the supply",
                    evidence);
            }
        }

        return new Finding("each does as well as with their part of the supply");
    }

    /// <param name="estate">It can be carried out.</param>
    /// <param name="work">The meter.</param>
    public static Finding JudgeBalanced(Estate estate, WorkMeter work)
    {
        var complaints = new EnvyAudit(estate, Guarantee.Ef1, work);
        var program = new SupportProgram(estate, work);

        // Prices that block one complaint mostly block many.
        var known = new List<Integer[]>();
        for (int row = 0; row < estate.Rows; row++)
        {
            List<Integer[]>? blocking = null;
            foreach (int other in complaints.EnviedBy(row).Where(other => CouldTake(estate, row, other, work)))
            {
                blocking ??= known.FindAll(prices => program.AllowsPositive(prices, row));
                if (blocking.Exists(prices => program.AllowsZero(prices, other)))
                {
                    continue;
                }

                if (program.Block(row, other) is not { } prices)
                {
                    return complaints.Accuse(other, ", and could gain at the expense of that row alone");
                }

                known.Add(prices);
                blocking.Add(prices);
            }
        }

        return new Finding($"any envy beyond one {estate.Noun} is forced by the bounds");
    }

    /// <summary>
    /// Whether another's bundle, scaled to a row's weight, meets its minimums, and for chores its caps.
    /// </summary>
    private static bool CouldTake(Estate estate, int row, int other, WorkMeter work)
    {
        Economy economy = estate.Economy;
        ReadOnlySpan<ulong> bundle = estate.BundleOf(other);
        work.Spend(40L * bundle.Length);
        Int128 counted = 0;
        for (int kind = 0; kind < bundle.Length; kind++)
        {
            counted += economy.AreChores || economy.Wants(row, kind) ? bundle[kind] : 0;
            if (!Meets(bundle[kind], economy.Minimum(row, kind), economy.Cap(row, kind)))
            {
                return false;
            }
        }

        return Meets(counted, economy.TotalMinimum(row), economy.TotalCap(row));

        bool Meets(BigInteger copies, BigInteger minimum, BigInteger cap) =>
            copies * economy.Weight(row) is var scaled && scaled >= minimum * economy.Weight(other)
            && (!economy.AreChores || cap == Problem.NoCap || scaled <= cap * economy.Weight(other));
    }
}
