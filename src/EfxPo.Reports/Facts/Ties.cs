using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EfxPo.Reports.Asking;
using EfxPo.Reports.Views;
using EfxPo.Tables.Numbers;

namespace EfxPo.Reports.Facts;

/// <summary>Finds where the order of the rows decided who gets what.</summary>
internal static class Ties
{
    /// <summary>Null if there was a lottery, or no tie to break.</summary>
    public static Fact? In(Plan plan) =>
        plan.Question.Lottery == 0 && (Scarcity(plan) ?? Twins(plan.Total)) is { } text
            ? new Fact(Topic.Ties, text)
            : null;

    /// <summary>With too few goods, Divide serves the first who have an equal claim, whatever their values.</summary>
    private static string? Scarcity(Plan plan)
    {
        (Question question, Outcome outcome) = (plan.Question, plan.Total);
        if (question.Chores || outcome.IsRanked || !outcome.LeavesAnyoneOut)
        {
            return null;
        }

        Dictionary<(ulong Weight, int Kind), int> served = [];
        foreach (Holding holding in outcome.Holdings.Where(holding =>
            holding.Size <= 1 && !question.IsAtMinimum(holding) && Holding.Sum(question.HistoryOf(holding.Row)) == 0))
        {
            ulong weight = question.Weight(holding.Row);
            for (int kind = 0; kind < holding.Copies.Count; kind++)
            {
                if (holding.Copies[kind] > 0)
                {
                    served.TryAdd((weight, kind), holding.Row);
                }
                else if (served.TryGetValue((weight, kind), out int first)
                    && holding.IsEmpty && question.Wants(holding.Row, kind))
                {
                    var words = new Wording(question);
                    return $"There is too little for everyone, and row order decided that {words.Name(first)} is "
                        + $"served and {words.Name(holding.Row)} is not.";
                }
            }
        }

        return null;
    }

    /// <summary>Two rows that are alike but get different bundles.</summary>
    private static string? Twins(Outcome outcome)
    {
        Question question = outcome.Question;
        Dictionary<int, int> firstOfHash = new(outcome.Borders is null ? question.Rows : 0);
        foreach (Holding holding in outcome.Holdings.Where(each => each.Count > 0 && MayTie(outcome, each.Row)))
        {
            int hash = Hash(question, holding.Row);
            ref int twin = ref CollectionsMarshal.GetValueRefOrAddDefault(firstOfHash, hash, out bool isKnown);
            twin = isKnown ? twin : holding.Row;
            if (twin != holding.Row && !outcome.HoldingOf(twin).HasCopiesOf(holding)
                && AreAlike(question, twin, holding.Row))
            {
                var words = new Wording(question);
                string alike = Wording.List(
                [
                    question.Table.Weights is null ? null : "weight",
                    question.HasCaps ? "caps" : null,
                    question.HasMinimums ? "minimums" : null,
                    question.History is null ? null : "history",
                    $"ratio of {(question.Chores ? "costs" : "values")}",
                ]);
                return $"{words.Name(twin)} and {words.Name(holding.Row)} have the same {alike} but get different "
                    + "shares, so row order decided.";
            }
        }

        return null;
    }

    /// <summary>Equal ratios are neighbours in rank order, so a tie that spans segments includes a border.</summary>
    [MethodImpl(PerRow.Optimised)]
    private static bool MayTie(Outcome outcome, int row)
    {
        foreach (int border in outcome.Borders.AsSpan())
        {
            if (outcome.Question.Table.Values.HaveOneRatio(row, border))
            {
                return true;
            }
        }

        return outcome.Borders is null;
    }

    private static bool AreAlike(Question question, int one, int other) =>
        question.Table.Values.HaveOneRatio(one, other) && Terms(question, one) == Terms(question, other)
        && question.EachKind.All(kind => Terms(question, one, kind) == Terms(question, other, kind));

    /// <summary>Rounded ratios only find candidates, in one pass over a million rows. Exact ones decide.</summary>
    [MethodImpl(PerRow.Optimised)]
    private static int Hash(Question question, int row)
    {
        static ulong Mix(ulong hash, ulong next) =>
            unchecked((BitOperations.RotateLeft(hash, 29) + next) * 0x9E3779B97F4A7C15);
        static ulong MixAll(ulong hash, (ulong, ulong, ulong) terms) =>
            Mix(Mix(Mix(hash, terms.Item1), terms.Item2), terms.Item3);

        (ulong hash, double unit) = (MixAll(0, Terms(question, row)), 0);
        for (int kind = 0; kind < question.Kinds.Length; kind++)
        {
            double value = question.RoughValue(row, kind);
            unit = unit == 0 ? value : unit;

            // The last bits differ between 0.3 / 0.1 and 3 / 1.
            ulong ratio = value == 0 ? 0 : (BitConverter.DoubleToUInt64Bits(value / unit) + (1UL << 19)) >> 20;
            hash = MixAll(Mix(hash, ratio), Terms(question, row, kind));
        }

        return (int)(hash >> 33);
    }

    private static (ulong, ulong, ulong) Terms(Question question, int row) =>
        (question.Weight(row), question.TotalCap(row), question.TotalMinimum(row));

    private static (ulong, ulong, ulong) Terms(Question question, int row, int kind) => (
        question.Cap(row, kind),
        question.Minimum(row, kind),
        question.History is null ? 0 : question.HistoryOf(row)[kind]);
}
