using EfxPo.Reports.Asking;
using EfxPo.Reports.Views;

namespace EfxPo.Reports.Facts;

/// <summary>What is given out, what is left over, and whom a bound holds.</summary>
internal static class Tally
{
    private const int MostKindsListed = 5;

    public static Fact GivenOut(Plan plan)
    {
        Question question = plan.Question;
        UInt128[] given = [.. question.EachKind
            .Select(kind => ((UInt128)question.Supply[kind] * (uint)plan.Rounds.Length) - plan.Total.LeftOver[kind])];
        string what = given.Length > MostKindsListed
            ? $"{Wording.Count(given.Aggregate((sum, count) => sum + count), new Wording(question).Copy)} in all"
            : new Wording(question).Bundle(given);
        string rounds = plan.Rounds.Length == 1 ? "" : $", over {plan.Rounds.Length} rounds";
        return new Fact(
            Topic.GivenOut,
            $"{Wording.Sentence(what)}, "
            + $"in {Wording.Count(Holding.Sum(question.EachRow.Select(question.Table.CountOf)), "share")}{rounds}.");
    }

    public static Fact? LeftOver(Plan plan)
    {
        string who = plan.Question.Table.LeftOut.Count == 0 ? "nobody" : "nobody with a weight above 0";
        string left = new Wording(plan.Question).Bundle(plan.Total.LeftOver);
        return left == Wording.Nothing
            ? null
            : new Fact(Topic.LeftOver, $"{left}, which {who} both values and has room for.");
    }

    public static Fact? AtCap(Plan plan) =>
        plan.Question.HasCaps ? Who(plan, Topic.AtCap, holding => plan.Question.IsAtCap(holding)) : null;

    public static Fact? AtMinimum(Plan plan) =>
        plan.Question.HasMinimums ? Who(plan, Topic.AtMinimum, plan.Question.IsAtMinimum) : null;

    private static Fact? Who(Plan plan, Topic topic, Func<Holding, bool> isHeld)
    {
        int[] rows = plan.Rounds is [var only] ? [.. only.Holdings.Where(isHeld).Select(holding => holding.Row)] : [];
        rows = plan.Question.Table.Counts is null ? rows : [.. rows.Distinct()];
        return rows is [] ? null : new Fact(topic, $"{new Wording(plan.Question).Names(rows)}.");
    }
}
