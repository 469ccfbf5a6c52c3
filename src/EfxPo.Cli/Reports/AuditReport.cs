using System.Globalization;
using System.Numerics;
using EfxPo.Cli.Solving;
using EfxPo.Cli.Terminals;
using EfxPo.Tables;
using EfxPo.Tables.Numbers;
using EfxPo.V1;
using Spectre.Console;

namespace EfxPo.Cli.Reports;

/// <summary>
/// Verify's verdicts, with each witness told by name. Worths are worked out anew from the table, because a witness
/// has them in the unit that the row was sent in.
/// </summary>
/// <param name="agents">The table of values.</param>
/// <param name="supply">What was to be divided.</param>
/// <param name="requiresEfx">See <see cref="Promise"/>. If not, EF1 is required.</param>
/// <param name="audit">The verdicts.</param>
internal sealed class AuditReport(AgentTable agents, Bundle supply, bool requiresEfx, VerifyResponse audit)
{
    private const int VerdictWidth = 9;

    private readonly Wording _words = new(agents);

    public ExitCode ExitCode =>
        Required.Any(line => line.Check.Verdict == V1.Verdict.Fails) ? ExitCode.Rejected
        : Required.All(line => line.Check.Verdict == V1.Verdict.Holds) ? ExitCode.Success
        : ExitCode.Undecided;

    private bool AreChores => audit.Rules is { Chores: true };

    private (string Name, Check Check)[] Required =>
    [
        .. audit.WithinCaps is { } withinCaps ? [("within the caps", withinCaps)] : Array.Empty<(string, Check)>(),
        ("complete", audit.Complete),
        requiresEfx ? ("EFX", audit.Efx) : ("EF1", audit.Ef1),
        ("Pareto optimal", audit.ParetoOptimal),
    ];

    private (string Name, Check Check)[] Optional =>
    [
        ("envy-free", audit.EnvyFree),
        requiresEfx ? ("EF1", audit.Ef1) : ("EFX", audit.Efx),
        ("proportional", audit.Proportional),
        ("fractionally Pareto optimal", audit.FractionallyParetoOptimal),
    ];

    public void Write(IAnsiConsole console)
    {
        string Names(V1.Verdict verdict, string separator) =>
            string.Join(separator, Required.Where(line => line.Check.Verdict == verdict).Select(line => line.Name));

        Write(console, "Required", Required, failure: Color.Red);
        Write(console, "For information", Optional, failure: Color.Olive);
        console.WriteLine(
            ExitCode switch
            {
                ExitCode.Success => $"Accepted: the allocation is {Wording.List(Required.Select(line => line.Name))}.",
                ExitCode.Rejected => $"Rejected: the allocation is not {Names(V1.Verdict.Fails, " and not ")}.",
                _ => $"Undecided: the allocation may or may not be {Names(V1.Verdict.Unknown, " or ")}.",
            },
            new Style(decoration: Decoration.Bold));
    }

    private void Write(IAnsiConsole console, string title, (string Name, Check Check)[] lines, Color failure)
    {
        console.WriteLine(title, new Style(decoration: Decoration.Bold));
        foreach ((string name, Check check) in lines)
        {
            (string verdict, Color colour) = check.Verdict switch
            {
                V1.Verdict.Holds => ("yes", Color.Green),
                V1.Verdict.Fails => ("no", failure),
                _ => ("unknown", Color.Olive),
            };
            console.Write(new Paragraph($"  {verdict}".PadRight(VerdictWidth - 1) + " ", new Style(colour))
                .Append($"{name}\n"));
            if (check.Verdict != V1.Verdict.Holds)
            {
                console.WriteIndented(VerdictWidth, Why(check));
            }
        }

        console.WriteLine();
    }

    private string Why(Check check) => check.WitnessCase switch
    {
        Check.WitnessOneofCase.Totals =>
            $"The bundles add up to {_words.Goods(check.Totals.First, check.Totals.Second)}, "
            + $"but the supply is {_words.Goods(supply)}.",
        Check.WitnessOneofCase.Excess =>
            $"{Wording.Sentence(_words.Agent((int)check.Excess.Row))} holds "
            + $"{_words.Goods(check.Excess.Bundle.ToBundle())}, but can use {_words.Caps((int)check.Excess.Row)}.",
        Check.WitnessOneofCase.Envy => Why(check.Envy),
        Check.WitnessOneofCase.Shortfall => Why(check.Shortfall),
        Check.WitnessOneofCase.Trade =>
            "Nobody loses if " + string.Join(", and ", check.Trade.Moves.Select(Part)) + ".",
        _ => ScreenText.Escape(check.Reason),
    };

    private string Why(Envy envy)
    {
        (int row, int other) = ((int)envy.Row, (int)envy.EnviedRow);
        (Bundle held, Bundle envied, Bundle dropped) =
            (envy.Bundle.ToBundle(), envy.EnviedBundle.ToBundle(), envy.Dropped.ToBundle());
        Bundle Less(Bundle bundle) => new(bundle.First - dropped.First, bundle.Second - dropped.Second);

        var view = new Viewpoint(agents, row);
        ulong weight = agents.Weights?[other] ?? 1;
        Bundle seen = AreChores ? envied : Less(envied);
        (Amount own, Amount theirs) = (view.WorthOf(AreChores ? Less(held) : held), view.WorthOf(seen, weight));
        Amount gap = own with { Units = BigInteger.Abs(theirs.Units - own.Units) };
        Func<Amount, string> write = Amount.Writer(own, theirs, gap);

        string without = dropped == default ? "" : $" even without {_words.Goods(dropped)}";
        string how = (weight == view.Weight ? "" : $", scaled by {agents.WeightOf(row)}/{agents.WeightOf(other)}")
            + (view.Counted(seen, weight) == view.Scaled(seen, weight) ? "" : ", cut to their caps");
        (string mine, string that) = (_words.Goods(held), _words.Goods(envied) + how);
        return $"{Wording.Sentence(_words.Agent(row))} envies {_words.Agent(other)} by {write(gap)}: " + (AreChores
            ? $"their own bundle ({mine}) costs them {write(own)}{without}, and the other ({that}) {write(theirs)}."
            : $"they value their own bundle ({mine}) at {write(own)}, "
                + $"and the other ({that}) at {write(theirs)}{without}.");
    }

    private string Why(Shortfall shortfall)
    {
        var view = new Viewpoint(agents, (int)shortfall.Row);
        bool isEven = shortfall.Divisor.Length == 0;
        Amount own = view.WorthOf(shortfall.Bundle.ToBundle());
        Amount bound = isEven
            ? view.WorthOf(supply)
            : view.WorthOf(supply, BigInteger.Parse(shortfall.Divisor, CultureInfo.InvariantCulture));
        Func<Amount, string> write = Amount.Writer(own, bound);

        string who = Wording.Sentence(_words.Agent((int)shortfall.Row));
        (string part, string what) = isEven
            ? ($"1/{shortfall.AgentCount} of the {write(bound)}", "the supply")
            : ($"the {write(bound)}", "their part of the supply");
        return AreChores
            ? $"{who} bears a cost of {write(own)}, which is more than {part} that {what} would cost them."
            : $"{who} values their bundle at {write(own)}, which is less than {part} at which they value {what}.";
    }

    private string Part(Move move)
    {
        static string Taken(string change) => change.StartsWith('-') ? "0" : change;
        static string Given(string change) => change.StartsWith('-') ? change[1..] : "0";

        string taken = _words.Goods(Taken(move.First), Taken(move.Second));
        string given = _words.Goods(Given(move.First), Given(move.Second));
        string change = given == Wording.Nothing ? $"takes {taken}"
            : taken == Wording.Nothing ? $"gives up {given}"
            : $"gives up {given} for {taken}";
        string effect = move.Gain == "0" ? "no loss" : AreChores ? "a saving" : "a gain";
        return $"{_words.Agent((int)move.Row)} {change} ({effect})";
    }
}
