using System.Numerics;
using EfxPo.Reports.Asking;
using EfxPo.Reports.Views;
using EfxPo.Work;

namespace EfxPo.Reports.Facts;

/// <summary>Finds what is right by the numbers, but probably not what the organiser meant.</summary>
internal static class Warnings
{
    // A cost of so many times the row's least is no longer a rating.
    private const int HugeRatio = 20;

    private const int MostRowsToCompare = 100;
    private const long MostStepsToCompare = 500_000_000;

    public static IEnumerable<Fact> Of(Plan plan, CancellationToken cancellation) =>
        new[] { Ties.In(plan), HugeCost(plan), SmallWeight(plan), Fairer(plan, cancellation) }.OfType<Fact>();

    /// <summary>A kind that is huge to everyone is just a big chore.</summary>
    private static Fact? HugeCost(Plan plan)
    {
        Question question = plan.Question;
        if (!question.Chores)
        {
            return null;
        }

        double[] least = new double[question.Rows];
        for (int cell = 0, kinds = question.Kinds.Length; cell < least.Length * kinds; cell++)
        {
            ref double known = ref least[cell / kinds];
            double cost = question.RoughValue(cell / kinds, cell % kinds);
            known = known == 0 || (cost > 0 && cost < known) ? cost : known;
        }

        bool IsHuge(int row, int kind) => least[row] > 0 && question.RoughValue(row, kind) >= HugeRatio * least[row];
        int[] disputed = [.. question.EachKind
            .Where(kind => question.EachRow.Any(row => !question.IsBanned(row, kind) && !IsHuge(row, kind)))];
        var words = new Wording(question);
        (Holding Holding, int Kind)[] borne =
        [
            .. from holding in plan.Total.Holdings
               from kind in disputed
               where holding.Copies[kind] > 0 && IsHuge(holding.Row, kind)
               select (holding, kind),
        ];
        if (borne is not [(Holding first, int huge), ..])
        {
            return null;
        }

        int[] others = [.. borne.Select(pair => pair.Holding.Row).Distinct().Skip(1)];
        return new Fact(
            Topic.HugeCost,
            $"{words.Name(first.Row)} takes {first.Copies[huge]} × {words.Kind(huge)} at a cost of "
            + $"{question.Value(first.Row, huge)} each"
            + (others is [] ? "" : $", and such a cost also falls on {words.Names(others)}")
            + ". A huge cost does not mean never. For a ban, write \"no\" in its place.");
    }

    /// <summary>One holds a copy though its due is under half of one, while another is short of its due.</summary>
    private static Fact? SmallWeight(Plan plan)
    {
        Question question = plan.Question;
        if (plan.IsSeries || question.WeighEqually
            || plan.Total.Guarantee is Guarantee.Balanced or Guarantee.OptimalOnly)
        {
            return null;
        }

        IEnumerable<Holding> holdings = plan.Total.Holdings.Where(holding => holding.Count > 0);
        Holding heavy = holdings.MaxBy(holding => question.Weight(holding.Row));
        bool CouldTake(int kind) =>
            question.Chores ? !question.IsBanned(heavy.Row, kind) : question.Wants(heavy.Row, kind);
        Holding light = holdings
            .Where(holding => holding.Size == 1 && !question.IsAtMinimum(holding)
                && CouldTake(holding.Copies.AsSpan().IndexOf(1UL)))
            .OrderBy(holding => question.Weight(holding.Row)).FirstOrDefault();
        var given = (BigInteger)(Holding.Sum(question.Supply) - Holding.Sum(plan.Total.LeftOver));
        BigInteger Due(Holding holding) => given * question.Weight(holding.Row);
        if (light.Count == 0 || 2 * Due(light) >= question.AllWeight || question.IsAtCap(heavy)
            || Due(heavy) <= (BigInteger)heavy.Size * question.AllWeight)
        {
            return null;
        }

        var words = new Wording(question);
        string Has(Holding holding) => $"{words.Agent(holding.Row)} has {Wording.Percent(question.Due(holding.Row))}";
        (string gets, string get) = question.Chores ? ("takes", "take") : ("gets", "get");
        return new Fact(
            Topic.SmallWeight,
            $"{Wording.Sentence(Has(heavy))} of the weight and {gets} {heavy.Size} of the {given} {words.Copy}s, while "
            + $"{Has(light)} and {gets} 1. Fairness to within one {words.Copy} (EF1) forces this: all must {get} one "
            + $"before anyone {gets} two. Over several rounds, history evens it out.");
    }

    private static Fact? Fairer(Plan plan, CancellationToken cancellation)
    {
        Question question = plan.Question;
        if (!plan.Total.IsRanked || question.Rows > MostRowsToCompare || question.Table.Counts is not null)
        {
            return null;
        }

        Guarantee solved = new Fairness(plan).Guarantee;
        try
        {
            var work = new WorkMeter(MostStepsToCompare, cancellation);
            Guarantee divided = solved == Guarantee.EnvyFree ? solved : question.DivideHere(work).Guarantee;
            string? better = (solved, divided) switch
            {
                (not Guarantee.EnvyFree, Guarantee.EnvyFree) =>
                    $"{Wording.NoEnvy(new Wording(question).Excuse)} (envy-free)",
                (Guarantee.Ef1, Guarantee.Efx) => "envy ends whichever one copy is dropped (EFX)",
                _ => null,
            };
            return better is null ? null : new Fact(Topic.Fairer, $"This table has a division in which {better}.");
        }
        catch (WorkLimitException)
        {
            return null;
        }
    }
}
