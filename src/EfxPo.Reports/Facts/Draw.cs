using EfxPo.AnyKinds.Problems;
using EfxPo.Reports.Asking;
using EfxPo.Reports.Views;

namespace EfxPo.Reports.Facts;

/// <summary>What a lottery decided, and who is next if a place comes free.</summary>
internal static class Draw
{
    private const int MostListed = 200;

    /// <summary>
    /// Those who wanted something in a single round and got nothing, in the order in which they would be served: who
    /// has had least for their weight, then the heavier, then by the draw.
    /// </summary>
    public static int[] Waiting(Plan plan)
    {
        Question question = plan.Question;
        if (question is { Lottery: 0 } or { Chores: true } || plan.Rounds is not [var outcome])
        {
            return [];
        }

        bool Wants(int row) => question.EachKind.Any(kind => question.Wants(row, kind));
        HashSet<int> waiting =
            [.. outcome.Holdings.Where(holding => holding.IsEmpty).Select(holding => holding.Row).Where(Wants)];
        return waiting.Count == 0 ? [] :
        [
            .. Economy.Draw(question.Lottery, question.Rows).Where(waiting.Contains)
                .OrderBy(row => (double)Holding.Sum(question.HistoryOf(row)) / question.Weight(row))
                .ThenByDescending(question.Weight),
        ];
    }

    public static Fact? WaitingList(Question question, int[] waiting)
    {
        var words = new Wording(question);
        string first = Wording.List(
        [
            question.History is null ? null : "those who have had least",
            waiting.DistinctBy(question.Weight).Skip(1).Any() ? "greater weights" : null,
        ]);
        string names = string.Join(", ", waiting.Take(MostListed).Select((row, at) => $"{at + 1}. {words.Name(row)}"))
            + (waiting.Length > MostListed ? $", and {waiting.Length - MostListed} more" : "");
        return waiting is [] ? null : new Fact(
            Topic.WaitingList,
            $"In the order of the draw{(first.Length == 0 ? "" : $", with {first} first")}: {names}.");
    }

    public static Fact? Lottery(Question question) => question.Lottery == 0 ? null : new Fact(
        Topic.Lottery, $"Ties went by a draw from the number {question.Lottery}, which anyone can repeat.");
}
