using System.Globalization;
using System.Numerics;
using EfxPo.Reports.Asking;
using EfxPo.Reports.Views;
using EfxPo.Tables.Numbers;

namespace EfxPo.Reports.Auditing;

/// <summary>
/// Tells why a check of either audit failed, by name. Worths are worked out anew from the table, because a witness has
/// them in the unit that the row was sent in.
/// </summary>
internal sealed class Witnesses(Question question)
{
    private const int MostMoves = 8;

    private readonly Wording _words = new(question);

    public string Tell(V1.Check check) => check.WitnessCase switch
    {
        V1.Check.WitnessOneofCase.Totals => Totals([check.Totals.First, check.Totals.Second]),
        V1.Check.WitnessOneofCase.Excess => Bound(Held(check.Excess.Row, check.Excess.Bundle)),
        V1.Check.WitnessOneofCase.Envy => Envy(
            Held(check.Envy.Row, check.Envy.Bundle),
            Held(check.Envy.EnviedRow, check.Envy.EnviedBundle),
            check.Envy.Dropped.ToCounts()),
        V1.Check.WitnessOneofCase.Shortfall => Shortfall(Held(check.Shortfall.Row, check.Shortfall.Bundle)),
        V1.Check.WitnessOneofCase.Trade => Trade(
            [.. check.Trade.Moves.Select(move => Move((int)move.Row, [move.First, move.Second], move.Gain != "0"))]),
        _ => Reason(check.Reason),
    };

    /// <summary>An audit's witness has one shape, which each property fills in its own way.</summary>
    public string Tell(Property property, V1.AuditCheck check, Outcome audited)
    {
        if (check.Witness is not { } witness)
        {
            return Reason(check.Reason);
        }

        Holding[] held = [.. witness.Rows.Select(row => audited.HoldingOf((int)row))];
        BigInteger[][] counts = [.. witness.Counts.Select(Whole).Chunk(question.Kinds.Length)];
        if (held is [])
        {
            return Totals(witness.Counts);
        }

        if (witness.Amount.Length == 0)
        {
            BigInteger divisor = witness.Divisor.Length == 0 ? 1 : Whole(witness.Divisor);
            return Trade([.. held.Zip(counts, (holding, change) => Move(holding.Row, change, divisor))]);
        }

        int shrunk = question.Chores ? 0 : 1;
        return held is [var own, var other]
            ? Envy(own, other, [.. held[shrunk].Copies.Zip(counts[shrunk], (before, after) => (ulong)(before - after))])
            : property == Property.Proportional ? Shortfall(held[0])
            : Bound(held[0]);
    }

    private static BigInteger Whole(string text) => BigInteger.Parse(text, CultureInfo.InvariantCulture);

    private static Holding Held(uint row, V1.Bundle? bundle) => new((int)row, bundle.ToCounts());

    private static string Trade(string[] moves) => $"Nobody loses if {string.Join(", and ", moves.Take(MostMoves))}"
        + (moves.Length > MostMoves ? $", and {moves.Length - MostMoves} more trade likewise." : ".");

    private string Reason(string reason) =>
        reason.Length == 0 ? "" : Wording.Sentence(Messages.WithNames(reason, question.Table)) + ".";

    private string Totals(IEnumerable<string> given) =>
        $"The shares add up to {_words.Bundle(given)}, but the supply is {_words.Bundle(question.Supply)}.";

    private string Bound(Holding holding)
    {
        int row = holding.Row;
        bool isOver = (question.TotalCap(row) != Problem.NoCap && holding.Size > question.TotalCap(row))
            || question.EachKind.Any(kind => holding.Copies[kind] > question.Cap(row, kind));
        bool holdsWorthless = !question.Chores
            && question.EachKind.Any(kind => holding.Copies[kind] > 0 && !question.Wants(row, kind));
        return $"{Wording.Sentence(_words.Agent(row))} holds {_words.Bundle(holding.Copies)}, but " + (isOver
            ? $"can {(question.Chores ? "take" : "use")} {_words.Caps(row)}."
            : $"must have {_words.Minimums(row)}{(holdsWorthless ? ", not counting what is worth 0 to them" : "")}.");
    }

    private string Envy(Holding envious, Holding envied, ulong[] dropped)
    {
        ArraySegment<ulong> Less(Holding holding) => holding.Copies.Zip(dropped, (held, drop) => held - drop).ToArray();

        (int row, int other, bool chores) = (envious.Row, envied.Row, question.Chores);
        var view = new Viewpoint(question, row);
        ulong weight = question.Weight(other);
        ArraySegment<ulong> seen = chores ? envied.Copies : Less(envied);
        (Amount own, Amount theirs) =
            (view.WorthOf(chores ? Less(envious) : envious.Copies), view.WorthOf(seen, weight));
        Amount gap = own with { Units = BigInteger.Abs(theirs.Units - own.Units) };
        Func<Amount, string> write = Amount.Writer(own, theirs, gap);

        string without = dropped.All(count => count == 0) ? "" : $" even without {_words.Bundle(dropped)}";
        string scale = $"{question.Table.WeightOf(row)}/{question.Table.WeightOf(other)}";
        string how = (weight == view.Weight ? "" : $", scaled by {scale}")
            + (view.Counted(seen, weight).SequenceEqual(view.Scaled(seen, weight)) ? "" : ", cut to their caps");
        (string mine, string that) = (_words.Bundle(envious.Copies), _words.Bundle(envied.Copies) + how);
        return $"{Wording.Sentence(_words.Agent(row))} envies {_words.Agent(other)} by {write(gap)}: " + (chores
            ? $"their own share ({mine}) costs them {write(own)}{without}, and the other ({that}) {write(theirs)}."
            : $"they value their own share ({mine}) at {write(own)}, "
                + $"and the other ({that}) at {write(theirs)}{without}.");
    }

    private string Shortfall(Holding holding)
    {
        var view = new Viewpoint(question, holding.Row);
        (Amount own, Amount due) = (view.WorthOf(holding.Copies), view.WorthOf(question.Supply, question.AllWeight));
        Func<Amount, string> write = Amount.Writer(own, due);
        string who = Wording.Sentence(_words.Agent(holding.Row));
        return question.Chores
            ? $"{who} bears a cost of {write(own)}, which is more than the {write(due)} that their part of the supply "
                + "would cost them."
            : $"{who} values their share at {write(own)}, which is less than the {write(due)} at which they value "
                + "their part of the supply.";
    }

    private string Move(int row, BigInteger[] change, BigInteger divisor)
    {
        Amount[] sizes = [.. change.Select(count => Viewpoint.Quotient(BigInteger.Abs(count), divisor))];
        Func<Amount, string> write = Amount.Writer(sizes);
        return Move(
            row,
            [.. change.Zip(sizes, (count, size) => (count.Sign < 0 ? "-" : "") + write(size))],
            gains: !new Viewpoint(question, row).Plain(change).IsZero);
    }

    private string Move(int row, string[] change, bool gains)
    {
        string taken = _words.Bundle(change.Select(count => count.StartsWith('-') ? "0" : count));
        string given = _words.Bundle(change.Select(count => count.StartsWith('-') ? count[1..] : "0"));
        string deed = given == Wording.Nothing ? $"takes {taken}"
            : taken == Wording.Nothing ? $"gives up {given}"
            : $"gives up {given} for {taken}";
        return $"{_words.Agent(row)} {deed} ({(!gains ? "no loss" : question.Chores ? "a saving" : "a gain")})";
    }
}
