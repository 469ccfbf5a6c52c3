using CsCheck;
using EfxPo.AnyKinds.Bargaining;
using EfxPo.AnyKinds.Exchanging;
using EfxPo.AnyKinds.Problems;
using EfxPo.Work;

namespace EfxPo.Tests.AnyKinds.Bargaining;

/// <summary>Gives problems to the bargain, whether or not a bound binds. It holds each answer to the plain definitions, and counts how they end.</summary>
internal sealed class Trial
{
    private readonly SortedDictionary<string, int> _counts = new(StringComparer.Ordinal);
    private readonly List<ProblemCase> _exceptions = [];

    /// <summary>Up to 7 rows of 5 kinds. Extreme numbers are slow, so only one in 20 cases may have them.</summary>
    public static Gen<ProblemCase> Small { get; } = Mixed(Gen.Frequency((19, ProblemCases.Any(7, 5).Where(problem => !IsExtreme(problem))), (1, ProblemCases.Any(7, 5))));

    public static bool IsExtreme(ProblemCase problem) =>
        problem.Supply.Concat(problem.Integers).Concat(problem.Weights ?? []).Any(number => number > 1_000_000)
        || problem.Doubles.Any(value => value is > 1e6 or (> 0 and < 1e-6));

    /// <summary>Every mix of bounds: half of any sort, a quarter goods with caps alone, and a quarter mostly with history.</summary>
    public static Gen<ProblemCase> Mixed(Gen<ProblemCase> cases) => Gen.Frequency(
        (2, cases.WithBounds()),
        (1, cases.Select(problem => problem with { Rules = problem.Rules with { Chores = false } }).WithBounds(minimums: false)),
        (1, cases.WithHistory().WithBounds())).Where(problem => new Economy(problem.ToProblem()).IsBounded);

    /// <summary>The answer, or null if nothing meets the bounds.</summary>
    public (ulong[] Copies, Guarantee Guarantee)? Divide(ProblemCase problem)
    {
        (ulong[], Guarantee Guarantee)? division = DivideIfPossible(problem);
        bool isCappedGoods = problem is { AreChores: false, Minimums: null, TotalMinimums: null, HasHistory: false };
        string sort = problem.HasHistory ? "With history" : isCappedGoods ? "Goods with caps alone" : "Others";
        string outcome = $"{sort}: {division?.Guarantee.ToString() ?? "nothing meets the bounds"}";
        _counts[outcome] = _counts.GetValueOrDefault(outcome) + 1;

        if (division?.Guarantee == Guarantee.OptimalOnly ? !problem.HasHistory : isCappedGoods && division?.Guarantee is null or Guarantee.Balanced)
        {
            _exceptions.Add(problem);
        }

        return division;
    }

    /// <summary>Goods with caps alone that are not EF1, and any problem without history that is only optimal.</summary>
    public IReadOnlyList<ProblemCase> Exceptions => _exceptions;

    public override string ToString() => string.Join('\n', _counts.Select(count => $"{count.Key}: {count.Value}").Concat(_exceptions.Select(problem => $"{problem}")));

    private static (ulong[], Guarantee)? DivideIfPossible(ProblemCase problem)
    {
        (var economy, var work) = (new Economy(problem.ToProblem()), new WorkMeter(WorkMeter.DefaultLimit, default));
        (ulong[] copies, Guarantee proved) = ([], default);
        try
        {
            (copies, proved, _) = BargainMethod.Divide(economy, ExchangeMethod.Divide(economy.WithBansOnly(), work, null), work, null);
        }
        catch (ArgumentException refusal) when (refusal.GetType() == typeof(ArgumentException))
        {
            return null;
        }

        (copies, var plain) = (economy.ByRow(copies), new PlainDefinitions(problem));
        Assert.True(plain.IsWithinBounds(copies) && plain.IsComplete(copies));
        if (!problem.HasHistory && plain.IsEf1(copies))
        {
            return (copies, Guarantee.Ef1);
        }

        Assert.NotEqual(Guarantee.Ef1, proved);
        return (copies, proved);
    }
}
