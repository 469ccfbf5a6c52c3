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
internal sealed class AuditReport(AgentTable agents, Bundle supply, VerifyResponse audit)
{
    private const int VerdictWidth = 9;

    private readonly Wording _words = new(agents);

    public ExitCode ExitCode =>
        Required.Any(line => line.Check.Verdict == V1.Verdict.Fails) ? ExitCode.Rejected
        : Required.All(line => line.Check.Verdict == V1.Verdict.Holds) ? ExitCode.Success
        : ExitCode.Undecided;

    private (string Name, Check Check)[] Required =>
        [("complete", audit.Complete), ("EFX", audit.Efx), ("Pareto optimal", audit.ParetoOptimal)];

    private (string Name, Check Check)[] Optional =>
    [
        ("envy-free", audit.EnvyFree),
        ("EF1", audit.Ef1),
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
                ExitCode.Success => "Accepted: the allocation is complete, EFX and Pareto optimal.",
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
        Check.WitnessOneofCase.Envy => Why(check.Envy),
        Check.WitnessOneofCase.Shortfall => Why(check.Shortfall),
        Check.WitnessOneofCase.Trade =>
            "Nobody loses if " + string.Join(", and ", check.Trade.Moves.Select(Part)) + ".",
        _ => ScreenText.Escape(check.Reason),
    };

    private string Why(Envy envy)
    {
        (Bundle held, Bundle envied, Bundle dropped) =
            (envy.Bundle.ToBundle(), envy.EnviedBundle.ToBundle(), envy.Dropped.ToBundle());
        Values values = agents.Values[envy.Row];
        Amount own = values.WorthOf(held);
        Amount rest = values.WorthOf(new Bundle(envied.First - dropped.First, envied.Second - dropped.Second));
        Amount gap = rest with { Units = rest.Units - own.Units };
        Func<Amount, string> write = Amount.Writer(own, rest, gap);
        string without = dropped == default ? "" : $" even without {_words.Goods(dropped)}";
        return $"{Wording.Sentence(_words.Agent((int)envy.Row))} envies {_words.Agent((int)envy.EnviedRow)} "
            + $"by {write(gap)}: they value their own bundle ({_words.Goods(held)}) at {write(own)}, "
            + $"and the other ({_words.Goods(envied)}) at {write(rest)}{without}.";
    }

    private string Why(Shortfall shortfall)
    {
        Values values = agents.Values[shortfall.Row];
        (Amount own, Amount all) = (values.WorthOf(shortfall.Bundle.ToBundle()), values.WorthOf(supply));
        Func<Amount, string> write = Amount.Writer(own, all);
        return $"{Wording.Sentence(_words.Agent((int)shortfall.Row))} values their bundle at {write(own)}, "
            + $"which is less than 1/{shortfall.AgentCount} of the {write(all)} at which they value the supply.";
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
        return $"{_words.Agent((int)move.Row)} {change} ({(move.Gain == "0" ? "no loss" : "a gain")})";
    }
}
