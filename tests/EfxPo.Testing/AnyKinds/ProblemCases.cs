using CsCheck;

namespace EfxPo.Testing;

/// <summary>
/// Generators of valid problems, rich in ties, zeros and extremes. Each has goods or chores, and perhaps weights, bans
/// and a lottery. Nothing may be able to meet its bounds: even bans alone can leave a chore that nobody does.
/// </summary>
public static class ProblemCases
{
    /// <summary>Up to 4 rows, 4 kinds and 7 copies: small enough for <see cref="BruteForce"/>.</summary>
    public static Gen<ProblemCase> Tiny { get; } = Of(4, 4, Gen.ULong[0, 4]).Where(problem => problem.Supply.Sum(copies => (int)copies) <= 7);

    /// <summary>Scarce and plentiful supplies, and some at the limit of 64 bits.</summary>
    public static Gen<ProblemCase> Any(int mostRows, int mostKinds) => Gen.Frequency(
        (2, Of(mostRows, mostKinds, Gen.ULong[0, 3])),
        (4, Of(mostRows, mostKinds, Gen.ULong[0, 4 * (ulong)mostRows])),
        (1, Of(mostRows, mostKinds, Gen.ULong[0, 1_000_000])),
        (1, Of(mostRows, mostKinds, Cases.Huge)));

    public static Gen<ProblemCase> Of(int mostRows, int mostKinds, Gen<ulong> copies) =>
        from rows in Gen.Int[1, mostRows]
        from supply in copies.Array[1, mostKinds]
        from problem in Values(supply, rows)
        from weights in Gen.Frequency((4, None), (3, List(Gen.ULong[1, 5], rows)), (1, List(Cases.Huge.Select(w => Math.Max(w, 1)), rows)))
        from bans in Gen.Frequency((2, None), (1, List(Gen.Int[0, 4].Select(draw => draw == 0 ? 0 : Problem.NoCap), problem.Cells)))
        from chores in Gen.Bool
        from lottery in Gen.Frequency((3, Gen.Const(0UL)), (1, Gen.ULong))
        select problem with { Weights = weights, Caps = bans, Rules = new Rules { Chores = chores, Lottery = lottery } };

    /// <summary>Gives three in four of the cases a history.</summary>
    public static Gen<ProblemCase> WithHistory(this Gen<ProblemCase> cases) =>
        from problem in cases
        from history in Gen.Frequency(
            (2, None), (3, List(Gen.ULong[0, 2], problem.Cells)), (2, List(Gen.ULong[0, 30], problem.Cells)), (1, List(Cases.Huge, problem.Cells)))
        select problem with { History = history };

    /// <summary>Gives the cases any mix of the four lists of bounds, each scarce, tight or plentiful beside the mean share.</summary>
    /// <param name="cases">Their bans stay.</param>
    /// <param name="minimums">False gives caps alone.</param>
    public static Gen<ProblemCase> WithBounds(this Gen<ProblemCase> cases, bool minimums = true) =>
        from problem in cases
        let shares = problem.Supply.Select(copies => (double)copies / problem.Rows).ToArray()
        let cells = Enumerable.Repeat(shares, problem.Rows).SelectMany(row => row).ToArray()
        let totals = Enumerable.Repeat(shares.Sum(), problem.Rows).ToArray()
        from totalCaps in Gen.Frequency((3, None), (6, Around(totals, CapScales, Problem.NoCap)), (1, List(Gen.Const(1UL), problem.Rows)))
        from caps in Gen.Frequency((5, None), (4, Around(cells, CapScales, Problem.NoCap)), (1, List(Gen.Const(1UL), problem.Cells)))
        from totalLows in minimums ? Gen.OneOf(None, Around(totals, MinimumScales, 0)) : None
        from lows in minimums ? Gen.Frequency((2, None), (1, Around(cells, MinimumScales, 0))) : None
        let allCaps = Least(caps, problem.Caps) ?? problem.Caps
        select problem with { TotalCaps = totalCaps, Caps = allCaps, TotalMinimums = Least(totalLows, totalCaps), Minimums = Least(lows, allCaps) };

    /// <summary>Any copies at all, mostly the whole supply. They heed no bound.</summary>
    public static Gen<ulong[]> Allocations(ProblemCase problem) =>
        from cuts in Gen.Double.Unit.Array[problem.Cells]
        from slip in Gen.Int[0, 8 * problem.Cells]
        select Cut(problem, cuts, slip);

    private static Gen<ulong[]?> None => Gen.Const(() => (ulong[]?)null);

    private static Gen<(double, double)> CapScales => OneOf((0.2, 1.0), (1.0, 1.0), (0.5, 2.0), (1.0, 1.5), (1.5, 4.0));

    private static Gen<(double, double)> MinimumScales => OneOf((0.0, 0.3), (0.0, 0.7), (0.0, 1.3), (0.9, 0.9));

    private static Gen<T> OneOf<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    private static Gen<ulong[]?> List(Gen<ulong> entry, int length) => entry.Array[length].Select(ulong[]? (list) => list);

    private static Gen<ProblemCase> Values(ulong[] supply, int rows)
    {
        int cells = rows * supply.Length;
        Gen<ProblemCase> Integers(Gen<ulong> value) => value.Array[cells].Select(values => new ProblemCase(supply, values));
        Gen<ProblemCase> Doubles(Gen<double> value) => value.Array[cells].Select(values => new ProblemCase(supply, []) { Doubles = values });
        Gen<ProblemCase> Alike(ulong spread) => Gen.Select(Gen.ULong[1, 30].Array[supply.Length], Gen.ULong[0, spread].Array[cells], (common, own) =>
            new ProblemCase(supply, [.. own.Select((extra, cell) => common[cell % common.Length] + extra)]));

        return Gen.Frequency(
            (3, Integers(Gen.ULong[0, 3])),
            (3, Integers(Gen.ULong[0, 9])),
            (3, Integers(Gen.ULong[1, 100])),
            (1, Alike(0)),
            (2, Alike(3)),
            (1, Integers(Cases.Huge)),
            (1, Doubles(Gen.Int[0, 30].Select(tenths => tenths / 10.0))),
            (1, Doubles(Gen.Double.Unit)),
            (1, Doubles(Cases.AnyDouble)));
    }

    /// <summary>Bounds near the shares, rounded either way. One in five is idle.</summary>
    private static Gen<ulong[]?> Around(double[] shares, Gen<(double Low, double High)> scales, ulong idle) =>
        Gen.Select(scales, Gen.Select(Gen.Double.Unit, Gen.Double.Unit, Gen.Int[0, 4]).Array[shares.Length], ulong[]? (scale, draws) =>
            [.. shares.Zip(draws, (share, draw) => draw.Item3 == 0
                ? idle
                : ulong.CreateSaturating((share * double.Lerp(scale.Low, scale.High, draw.Item1)) + (idle == 0 ? draw.Item2 / 2 : 0.5 + draw.Item2)))]);

    private static ulong[]? Least(ulong[]? list, ulong[]? limits) => list is null || limits is null ? list : [.. list.Zip(limits, Math.Min)];

    private static ulong[] Cut(ProblemCase problem, double[] cuts, int slip)
    {
        ulong[] copies = new ulong[problem.Cells], left = [.. problem.Supply];
        for (int cell = 0; cell < copies.Length; cell++)
        {
            (int kind, int rowsLeft) = (cell % problem.Kinds, problem.Rows - (cell / problem.Kinds));
            ulong part = ulong.CreateSaturating(cuts[cell] * ((2.0 * left[kind] / rowsLeft) + 1));
            left[kind] -= copies[cell] = rowsLeft == 1 ? left[kind] : Math.Min(part, left[kind]);
        }

        if (slip < copies.Length)
        {
            copies[slip] ^= 1;
        }

        return copies;
    }
}
