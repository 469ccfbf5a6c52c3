using System.Numerics;

namespace EfxPo.Testing;

/// <summary>Answers by trying every allocation within the bounds, for a handful of copies. History plays no part.</summary>
public sealed class BruteForce(ProblemCase problem)
{
    private readonly PlainDefinitions _plain = new(problem);

    /// <summary>Whether anything meets the bounds.</summary>
    public bool IsFeasible => Allocations().Any();

    /// <summary>Every allocation within the bounds. Goods may be left over, and chores may not.</summary>
    public IEnumerable<ulong[]> Allocations() => Walk(0, problem.Supply, (_, _) => true);

    /// <summary>Whether no allocation within the bounds is better for someone and worse for no one.</summary>
    public bool IsParetoOptimal(IReadOnlyList<ulong> copies)
    {
        BigInteger[] now = [.. Enumerable.Range(0, problem.Rows).Select(row => Utility(row, _plain.Bundle(copies, row)))];
        return Walk(0, problem.Supply, (row, bundle) => Utility(row, bundle) >= now[row])
            .All(rival => now.Index().All(own => Utility(own.Index, _plain.Bundle(rival, own.Index)) == own.Item));
    }

    /// <summary>The Pareto optimal allocations that are envy-free, or else EFX, and give nobody a good worth 0 to them.</summary>
    public IEnumerable<ulong[]> Optimal(Guarantee fairness) =>
        Walk(0, problem.Supply, (row, bundle) => problem.AreChores || bundle.Index().All(held => held.Item <= problem.Minimum(row, held.Index) || _plain.Values[row][held.Index] > 0))
            .Where(copies => _plain.IsComplete(copies) && (fairness == Guarantee.EnvyFree ? _plain.IsEnvyFree(copies) : _plain.IsEfx(copies)))
            .Where(IsParetoOptimal);

    private static IEnumerable<ulong[]> Parts(ulong[] stock) => stock.Aggregate(
        (IEnumerable<ulong[]>)[[]],
        (parts, most) => parts.SelectMany(part => Enumerable.Range(0, (int)most + 1).Select(count => (ulong[])[.. part, (ulong)count])));

    private BigInteger Utility(int row, BigInteger[] bundle) => problem.AreChores ? -_plain.Worth(row, bundle) : _plain.Worth(row, bundle);

    /// <summary>The ways to give this row and those after it bundles that they accept.</summary>
    private IEnumerable<ulong[]> Walk(int row, ulong[] stock, Func<int, BigInteger[], bool> accepts) => row == problem.Rows
        ? [[]]
        : from bundle in problem.AreChores && row == problem.Rows - 1 ? [stock] : Parts(stock)
          let counts = _plain.Bundle(bundle, 0)
          where accepts(row, counts) && _plain.Allows(row, counts)
          from rest in Walk(row + 1, [.. stock.Zip(bundle, (left, taken) => left - taken)], accepts)
          select (ulong[])[.. bundle, .. rest];
}
