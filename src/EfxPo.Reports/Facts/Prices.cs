using EfxPo.Reports.Asking;
using EfxPo.Reports.Views;

namespace EfxPo.Reports.Facts;

/// <summary>Explains an answer by its prices, counted in copies of the cheapest kind. All of it is rounded.</summary>
internal static class Prices
{
    private const int MostKinds = 12;
    private const double AboutTheSame = 1.25;

    public static Fact? Of(Plan plan)
    {
        // Where some go without, it is the order of serving that explains the answer.
        if (plan.Rounds is not [{ Prices: [_, ..] prices } outcome] || outcome.LeavesAnyoneOut)
        {
            return null;
        }

        Question question = plan.Question;
        int[] priced =
        [
            .. question.EachKind.Where(kind => prices[kind] > 0 && question.Supply[kind] > outcome.LeftOver[kind])
                .OrderByDescending(kind => prices[kind]),
        ];
        if (priced is not [_, .., int cheapest])
        {
            return null;
        }

        var words = new Wording(question);
        string Rate(int kind) => Wording.Roughly(prices[kind] / prices[cheapest]);
        string rates = Wording.List(
        [
            .. priced[..^1].Take(MostKinds).Select((kind, at) => at == 0
                ? $"1 × {words.Kind(kind)} counts as {Rate(kind)} × {words.Kind(cheapest)}"
                : $"{words.Kind(kind)} as {Rate(kind)}"),
            priced.Length - 1 > MostKinds ? "the other kinds as less" : null,
        ]);
        bool areAlike = priced.All(kind => Rate(kind) == "1");
        string InUnits(string count) =>
            areAlike ? Wording.Count(count, words.Copy) : $"{count} × {words.Kind(cheapest)}";
        string choice = question.Chores
            ? "everyone does the chores that earn them most credit for the bother"
            : "everyone holds only what is the best buy for them";
        string spending = plan.IsSeries ? "" : Spending(outcome, cheapest, InUnits);
        return new Fact(
            Topic.Prices, $"{(areAlike ? "Every kind counts the same" : rates)}. At those rates {choice}{spending}.");
    }

    /// <summary>With few copies, or rows that want few kinds, shares differ too much to be called alike.</summary>
    private static string Spending(Outcome outcome, int cheapest, Func<string, string> inUnits)
    {
        Question question = outcome.Question;
        (double least, double most) = (double.PositiveInfinity, 0);
        foreach ((int row, ArraySegment<ulong> copies, _) in outcome.Holdings)
        {
            double spent = 0;
            for (int kind = 0; kind < copies.Count; kind++)
            {
                spent += copies[kind] * outcome.Prices[kind];
            }

            double unit = outcome.Prices[cheapest] * question.RoughWeight(row);
            (least, most) = (Math.Min(least, spent / unit), Math.Max(most, spent / unit));
        }

        (string low, string high) = (Wording.Roughly(least), Wording.Roughly(most));
        string how = low == high ? $"everyone's share comes to {inUnits(high)}"
            : most <= AboutTheSame * least ? $"everyone's share comes to about the same: {low} to {inUnits(high)}"
            : $"the shares come to between {low} and {inUnits(high)}";
        return $", and {how}" + (question.Table.Weights is null ? "" : " for each unit of weight");
    }
}
