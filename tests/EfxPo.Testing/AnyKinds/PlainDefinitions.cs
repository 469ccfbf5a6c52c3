using System.Numerics;

namespace EfxPo.Testing;

/// <summary>
/// The definitions for any number of kinds: pair by pair, in big integers, sharing no code with the library. An
/// allocation is n·k copies, row by row. History plays no part.
/// </summary>
public sealed class PlainDefinitions(ProblemCase problem)
{
    private readonly int[] _rows = [.. Enumerable.Range(0, problem.Rows)];
    private readonly int[] _kinds = [.. Enumerable.Range(0, problem.Kinds)];

    /// <summary>By row and kind, each row in a unit of its own.</summary>
    public BigInteger[][] Values { get; } = [.. Enumerable.Range(0, problem.Rows).Select(row => problem.ExactRow(row).Whole)];

    public BigInteger[] Bundle(IReadOnlyList<ulong> copies, int row) => [.. _kinds.Select(kind => (BigInteger)copies[(row * problem.Kinds) + kind])];

    /// <summary>What a bundle is worth to a row, or costs it, whatever its caps.</summary>
    public BigInteger Worth(int row, BigInteger[] bundle) => Sum(bundle.Zip(Values[row], BigInteger.Multiply));

    /// <summary>The supply less what is given out.</summary>
    public BigInteger[] LeftOver(IReadOnlyList<ulong> copies) =>
        [.. _kinds.Select(kind => problem.Supply[kind] - Sum(_rows.Select(row => (BigInteger)copies[(row * problem.Kinds) + kind])))];

    public bool IsWithinBounds(IReadOnlyList<ulong> copies) => _rows.All(row => Allows(row, Bundle(copies, row)));

    /// <summary>Whether a bundle meets a row's caps and minimums, if it is counted in so many parts of a copy.</summary>
    public bool Allows(int row, BigInteger[] bundle, BigInteger? parts = null) =>
        MeetsCaps(row, bundle, parts ?? 1) && MeetsMinimums(row, bundle, parts ?? 1);

    /// <summary>Every chore is taken; or no good is left that someone values and has room for.</summary>
    public bool IsComplete(IReadOnlyList<ulong> copies) => LeftOver(copies).Index().All(left => left.Item == 0
        || (left.Item > 0 && !problem.AreChores && !_rows.Any(row => Values[row][left.Index] > 0 && HasRoom(row, Bundle(copies, row), left.Index))));

    public bool IsEnvyFree(IReadOnlyList<ulong> copies) => ForAllPairs((i, j) => Envy(copies, i, j, null) <= 0);

    public bool IsEfx(IReadOnlyList<ulong> copies) => ForAllPairs((i, j) => Drops(copies, i, j).All(drop => Envy(copies, i, j, drop) <= 0));

    public bool IsEf1(IReadOnlyList<ulong> copies) => ForAllPairs((i, j) => !Complains(copies, i, j));

    /// <summary>The strongest of envy-free, EFX and EF1 that holds, if any.</summary>
    public Guarantee? Strongest(IReadOnlyList<ulong> copies) =>
        IsEnvyFree(copies) ? Guarantee.EnvyFree : IsEfx(copies) ? Guarantee.Efx : IsEf1(copies) ? Guarantee.Ef1 : null;

    /// <summary>Whether i envies j whichever one copy is dropped.</summary>
    public bool Complains(IReadOnlyList<ulong> copies, int i, int j) =>
        Envy(copies, i, j, null) > 0 && Drops(copies, i, j).All(drop => Envy(copies, i, j, drop) > 0);

    /// <summary>Whether j's bundle, scaled to i's weight, meets i's minimums, and for chores i's caps.</summary>
    public bool CouldTake(IReadOnlyList<ulong> copies, int i, int j) => Times(Bundle(copies, j), problem.Weight(i)) is var scaled
        && MeetsMinimums(i, scaled, problem.Weight(j)) && (!problem.AreChores || MeetsCaps(i, scaled, problem.Weight(j)));

    /// <summary>Nobody does worse than with its weight's part of the supply, if it could do all the chores in that.</summary>
    public bool IsProportional(IReadOnlyList<ulong> copies)
    {
        BigInteger parts = Sum(_rows.Select(problem.Weight));
        BigInteger[] supply = [.. problem.Supply.Select(count => (BigInteger)count)];
        return _rows.All(row => Gap(row, Bundle(copies, row), Times(supply, problem.Weight(row)), parts) <= 0);
    }

    /// <summary>By how much i envies j, times j's weight, once a copy is dropped: a good of j's, or a chore of i's own.</summary>
    public BigInteger Envy(IReadOnlyList<ulong> copies, int i, int j, int? dropped)
    {
        (BigInteger[] own, BigInteger[] other) = (Bundle(copies, i), Bundle(copies, j));
        if (problem.AreChores && _kinds.All(kind => own[kind] == 0 || Values[i][kind] == 0 || problem.IsBanned(j, kind)))
        {
            return 0;
        }

        if (dropped is int drop)
        {
            (problem.AreChores ? own : other)[drop]--;
        }

        return Gap(i, own, Times(other, problem.Weight(i)), problem.Weight(j));
    }

    private static BigInteger Sum(IEnumerable<BigInteger> terms) => terms.Aggregate(BigInteger.Zero, BigInteger.Add);

    private static BigInteger[] Times(BigInteger[] bundle, BigInteger factor) => [.. bundle.Select(count => count * factor)];

    private bool ForAllPairs(Func<int, int, bool> test) => _rows.All(i => _rows.All(j => i == j || test(i, j)));

    private IEnumerable<int> Drops(IReadOnlyList<ulong> copies, int i, int j) =>
        _kinds.Where(kind => copies[((problem.AreChores ? i : j) * problem.Kinds) + kind] > 0);

    /// <summary>How much better than its own a row finds the bundle other / parts, times parts.</summary>
    private BigInteger Gap(int row, BigInteger[] own, BigInteger[] other, BigInteger parts) =>
        !problem.AreChores ? BestPart(row, other, parts) - BestPart(row, Times(own, parts), parts)
        : _kinds.Any(kind => other[kind] > 0 && problem.IsBanned(row, kind)) ? 0
        : (Worth(row, own) * parts) - Worth(row, other);

    private BigInteger BestPart(int row, BigInteger[] bundle, BigInteger parts)
    {
        BigInteger worth = 0, room = (problem.TotalCap(row) * parts) ?? Sum(bundle);
        foreach (int kind in _kinds.OrderByDescending(kind => Values[row][kind]))
        {
            var taken = BigInteger.Min(BigInteger.Min(bundle[kind], room), (problem.Cap(row, kind) * parts) ?? room);
            (worth, room) = (worth + (taken * Values[row][kind]), room - taken);
        }

        return worth;
    }

    private bool HasRoom(int row, BigInteger[] bundle, int kind) => !(bundle[kind] >= problem.Cap(row, kind) || Sum(bundle) >= problem.TotalCap(row));

    private bool MeetsCaps(int row, BigInteger[] bundle, BigInteger parts) =>
        !(Sum(bundle) > problem.TotalCap(row) * parts || _kinds.Any(kind => bundle[kind] > problem.Cap(row, kind) * parts));

    private bool MeetsMinimums(int row, BigInteger[] bundle, BigInteger parts) =>
        _kinds.All(kind => bundle[kind] >= problem.Minimum(row, kind) * parts)
        && Sum(bundle.Where((_, kind) => problem.AreChores || Values[row][kind] > 0)) >= problem.TotalMinimum(row) * parts;
}
