using System.Numerics;
using EfxPo.Reports.Asking;
using EfxPo.Reports.Views;
using EfxPo.Tables.Numbers;

namespace EfxPo.Reports;

/// <summary>One share beside the others, by its holder's own numbers. Over several rounds, the totals.</summary>
/// <param name="Title">What they get, and its worth to them.</param>
/// <param name="Lines">How they judge a share. The last leads on to the others.</param>
/// <param name="Others">The most tempting first.</param>
/// <param name="More">What to say of those that are left out, if any are.</param>
internal sealed record Explanation(string Title, string[] Lines, Explanation.Other[] Others, string? More)
{
    private const int MostOthers = 12;

    /// <summary>One, unless the row is a cohort whose members get different bundles.</summary>
    public static Explanation[] Of(Plan plan, int row)
    {
        Outcome outcome = plan.Standing;
        Holding[] distinct = outcome.Distinct();
        return
        [
            .. outcome.Holdings.Where(holding => holding.Row == row)
                .Select(own => new Comparison(outcome.Question, own).Explain(distinct, plan.IsSeries)),
        ];
    }

    /// <param name="Bundle">In words.</param>
    /// <param name="Holders">Who has it.</param>
    /// <param name="Worth">To the one who judges. Empty if a ban keeps them from judging it.</param>
    /// <param name="HowItCounts">How weights and caps change it, if they do.</param>
    /// <param name="Verdict">Whether it is envied, and what would end that.</param>
    /// <param name="IsEnvied">The same, for the eye.</param>
    /// <param name="Drops">Each copy whose loss would end the envy, with the sums.</param>
    internal sealed record Other(
        string Bundle,
        string Holders,
        string Worth,
        string? HowItCounts,
        string Verdict,
        bool IsEnvied,
        string[] Drops);

    private sealed class Comparison(Question question, Holding own)
    {
        private readonly Wording _words = new(question);
        private readonly Viewpoint _view = new(question, own.Row);

        private Amount Mine => _view.WorthOf(own.Copies);

        public Explanation Explain(Holding[] distinct, bool isOfTotals)
        {
            string name = _words.Name(own.Row);
            if (own.Count == 0)
            {
                return new($"{name} has a count of 0, so it has no agents and gets nothing.", [], [], null);
            }

            Holding[] all = [.. distinct.Where(other =>
                question.Weight(other.Row) != _view.Weight || !other.HasCopiesOf(own))];
            Holding[] others =
                [.. all.OrderBy(other => _view.CannotSwap(own, other)).ThenByDescending(Appeal).Take(MostOthers)];
            Func<Amount, string> write = Amount.Writer(
            [
                .. others.SelectMany(other => Drops(other).Select(drop => drop.Worth).Append(Worth(other))),
                Mine, .. _view.Values,
            ]);

            string who = question.Table.CountOf(own.Row) == 1 ? name
                : $"In {name}, {(own.Count == 1 ? "1 agent" : $"each of {own.Count} agents")}";
            string bundle = _words.Bundle(own.Copies) + (isOfTotals ? " over all rounds" : "");
            return new Explanation(
                question.Chores
                    ? $"{who} takes {bundle}, at a cost of {write(Mine)} to them."
                    : $"{who} gets {bundle}, worth {write(Mine)} to them.",
                [.. HowTheyJudge(write, others is not [], isOfTotals)],
                [.. others.Select(other => Compare(other, write))],
                all.Length > others.Length
                    ? $"… and {all.Length - others.Length} more, none of which they like better."
                    : null);
        }

        private IEnumerable<string> HowTheyJudge(Func<Amount, string> write, bool hasOthers, bool isOfTotals)
        {
            string values = Wording.List(question.EachKind.Where(kind => !question.IsBanned(own.Row, kind))
                .Select(kind => $"1 × {_words.Kind(kind)} at {write(_view.Values[kind])}"));
            if (values.Length > 0)
            {
                yield return question.Chores ? $"They put the cost of {values}." : $"They value {values}.";
            }

            if (!question.WeighEqually)
            {
                yield return $"Their weight is {question.Table.WeightOf(own.Row)}, "
                    + "so they scale a share by that over its holder's.";
            }

            if (_words.Caps(own.Row) is { } caps)
            {
                yield return (question.Chores
                    ? $"They can take {caps}."
                    : $"They can use {caps}, so they count only the best part of a share that fits.")
                    + (question.IsAtCap(own) ? " They are at a cap." : "");
            }

            if (!isOfTotals && _words.Minimums(own.Row) is { } minimums)
            {
                yield return $"They must have {minimums}.";
            }

            yield return !hasOthers ? "Nobody has a different share."
                : question.Chores ? "By those costs, the other shares come to:"
                : "By those values, the other shares are worth:";
        }

        private Other Compare(Holding other, Func<Amount, string> write)
        {
            string holders = $"held by {_words.Agent(other.Row)}"
                + (other.Count == 1 ? "" : $" and {other.Count - 1} more")
                + (question.WeighEqually ? "" : $", weight {question.Table.WeightOf(other.Row)}");
            var told = new Other(_words.Bundle(other.Copies), holders, "", null, "A ban rules out a swap.", false, []);
            if (_view.CannotSwap(own, other))
            {
                return told;
            }

            Amount theirs = Worth(other);
            int order = theirs.Units.CompareTo(Mine.Units);
            string start = (order == 0 ? "The same as" : order > 0 ? "More than" : "Less than") + " their own";
            told = told with { Worth = write(theirs), HowItCounts = HowItCounts(other) };
            if (!_view.Envies(own, other))
            {
                return told with { Verdict = $"{start}, so no envy." };
            }

            string Without(int kind, Amount rest) => $"without 1 × {_words.Kind(kind)} " + (question.Chores
                ? $"their own costs {write(rest)}, no more than that {write(theirs)}"
                : $"it is worth {write(rest)}, no more than their own {write(Mine)}");

            (int Kind, Amount Worth, bool EndsEnvy)[] drops = [.. Drops(other)];
            string which = (drops.All(drop => drop.EndsEnvy) ? "any one " : "the right ")
                + (question.Chores ? "chore of their own" : "item");
            return told with
            {
                IsEnvied = true,
                Verdict = drops.Any(drop => drop.EndsEnvy)
                    ? $"{start}, but the envy ends when {which} is dropped:"
                    : $"{start}. The envy ends when {_view.DropsNeeded(own, other)} {_words.Copy}s are dropped.",
                Drops = [.. drops.Where(drop => drop.EndsEnvy).Select(drop => Without(drop.Kind, drop.Worth))],
            };
        }

        private string? HowItCounts(Holding other)
        {
            ulong weight = question.Weight(other.Row);
            (Amount[] scaled, Amount[] counted) =
                (_view.Scaled(other.Copies, weight), _view.Counted(other.Copies, weight));
            Func<Amount, string> write = Amount.Writer([.. scaled, .. counted]);
            string Bundle(Amount[] copies) => _words.Bundle(copies.Select(write));

            string scaling = $"Scaled by {question.Table.WeightOf(own.Row)}/{question.Table.WeightOf(other.Row)} "
                + $"it is {Bundle(scaled)}";
            return (weight != _view.Weight && !other.IsEmpty, !counted.SequenceEqual(scaled)) switch
            {
                (true, true) => $"{scaling}, of which they can use {Bundle(counted)}.",
                (true, false) => $"{scaling}.",
                (false, true) => $"Of that they can use {Bundle(counted)}.",
                (false, false) => null,
            };
        }

        private IEnumerable<(int Kind, Amount Worth, bool EndsEnvy)> Drops(Holding other) =>
            from drop in _view.EachDrop(own, other)
            let holder = question.Chores ? own : other
            select (drop.Kind, _view.WorthOf(drop.Left, question.Weight(holder.Row)), drop.EndsEnvy);

        private Amount Worth(Holding other) => _view.WorthOf(other.Copies, question.Weight(other.Row));

        private BigInteger Appeal(Holding other) => question.Chores ? -Worth(other).Units : Worth(other).Units;
    }
}
