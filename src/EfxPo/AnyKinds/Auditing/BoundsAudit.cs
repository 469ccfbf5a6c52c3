using EfxPo.AnyKinds.Problems;

namespace EfxPo.AnyKinds.Auditing;

/// <summary>
/// Whether the right amounts are given out: the supply in all, and to each row what its bounds allow.
/// </summary>
internal static class BoundsAudit
{
    /// <summary>More than the supply is given out, or a chore is not; or else null.</summary>
    public static Finding? FindWrongTotal(Estate estate)
    {
        for (int kind = 0; kind < estate.Kinds; kind++)
        {
            (Int128 given, ulong supply) = (estate.Given[kind], estate.Economy.Supply[kind]);
            if (given > supply || (given < supply && estate.Economy.AreChores))
            {
                return new Finding(
                    $"the copies of kind {kind} add up to {given}, but the supply is {supply}",
                    new Witness.Evidence([], estate.Given.Select(given => Testimony.Text(given))));
            }
        }

        return null;
    }

    /// <param name="estate">Without a wrong total.</param>
    public static Finding JudgeLeftOver(Estate estate)
    {
        Economy economy = estate.Economy;
        int[] left = [.. Enumerable.Range(0, estate.Kinds).Where(kind => estate.Given[kind] < economy.Supply[kind])];
        if (left.Length == 0)
        {
            return new Finding($"every {estate.Noun} is given out");
        }

        for (int row = 0; row < estate.Rows; row++)
        {
            ReadOnlySpan<ulong> bundle = estate.BundleOf(row);
            if (!IsBelow(Estate.Sum(bundle), economy.TotalCap(row)))
            {
                continue;
            }

            foreach (int kind in left)
            {
                if (economy.Wants(row, kind) && IsBelow(bundle[kind], economy.Cap(row, kind)))
                {
                    return new Finding(
                        $"row {row} has room for a copy of kind {kind}, which is left over",
                        new Witness.Evidence(
                            [row], Enumerable.Range(0, estate.Kinds).Select(k => k == kind ? "1" : "0")));
                }
            }
        }

        return new Finding("some goods are left over, and nobody who values any of them has room");
    }

    public static Finding JudgeBounds(Estate estate)
    {
        Economy economy = estate.Economy;
        for (int row = 0; row < estate.Rows && (economy.HasCaps || economy.HasMinimums); row++)
        {
            ReadOnlySpan<ulong> bundle = estate.BundleOf(row);
            for (int kind = 0; kind < bundle.Length; kind++)
            {
                (ulong held, ulong minimum, ulong cap) =
                    (bundle[kind], economy.Minimum(row, kind), economy.Cap(row, kind));
                if (held > cap || held < minimum)
                {
                    string bound = held < minimum ? $"its minimum is {minimum}"
                        : cap == 0 ? "is banned from it"
                        : $"its cap is {cap}";
                    return Breach(
                        estate, row, held > cap ? held - cap : minimum - held, $"{held} of kind {kind}, but {bound}");
                }
            }

            (Int128 total, ulong totalCap) = (Estate.Sum(bundle), economy.TotalCap(row));
            if (!IsBelow(total - 1, totalCap))
            {
                return Breach(estate, row, total - totalCap, $"{total} in all, but its total cap is {totalCap}");
            }

            if (estate.TotalSpare(row) is var spare && spare < 0)
            {
                ulong minimum = economy.TotalMinimum(row);
                string counted = spare + minimum == total ? "in all" : "that it values";
                return Breach(estate, row, -spare, $"{spare + minimum} {counted}, but its total minimum is {minimum}");
            }
        }

        return new Finding("every ban, cap and minimum is kept");
    }

    private static bool IsBelow(Int128 held, ulong cap) => cap == Problem.NoCap || held < cap;

    private static Finding Breach(Estate estate, int row, Int128 copies, string what) => new(
        $"row {row} holds {what}",
        new Witness.Evidence([row], Testimony.Texts(estate.BundleOf(row)), Testimony.Text(copies)));
}
