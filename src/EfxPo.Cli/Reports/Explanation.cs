using EfxPo.Cli.Solving;
using EfxPo.Cli.Terminals;
using EfxPo.Tables.Numbers;
using Spectre.Console;

namespace EfxPo.Cli.Reports;

/// <summary>Tells one agent what their bundle is worth beside each other bundle, and why any envy is slight.</summary>
internal sealed class Explanation(Outcome outcome, int row, IAnsiConsole console)
{
    private static readonly Bundle OneFirst = new(1, 0);
    private static readonly Bundle OneSecond = new(0, 1);

    private readonly Wording _words = new(outcome.Agents);
    private readonly Values _values = outcome.Agents.Values[row];

    public void Write()
    {
        foreach (Share own in outcome.Shares.Where(share => share.Row == row))
        {
            console.WriteLine();
            Write(own);
        }
    }

    private static IEnumerable<(Bundle Dropped, Bundle Left)> Drops(Bundle bundle)
    {
        if (bundle.First > 0)
        {
            yield return (OneFirst, bundle with { First = bundle.First - 1 });
        }

        if (bundle.Second > 0)
        {
            yield return (OneSecond, bundle with { Second = bundle.Second - 1 });
        }
    }

    private void Write(Share own)
    {
        string name = _words.Name(row);
        if (own.Count == 0)
        {
            console.WriteLine($"{name} has a count of 0, so it has no agents and gets nothing.");
            return;
        }

        Bundle[] others = [.. outcome.Segments.Select(segment => segment.Bundle).Distinct().Except([own.Bundle])];
        Func<Amount, string> write = Amount.Writer(others.SelectMany(Drops).Select(drop => drop.Left)
            .Concat([.. others, own.Bundle, OneFirst, OneSecond]).Select(_values.WorthOf));
        string Worth(Bundle bundle) => write(_values.WorthOf(bundle));
        int Compare(Bundle bundle) => _values.WorthOf(bundle).Units.CompareTo(_values.WorthOf(own.Bundle).Units);

        string who = outcome.Agents.CountOf(row) == 1 ? name
            : $"In {name}, {(own.Count == 1 ? "1 agent" : $"each of {own.Count} agents")}";
        console.WriteLine(
            $"{who} gets {_words.Goods(own.Bundle)}, worth {Worth(own.Bundle)} to them.",
            new Style(decoration: Decoration.Bold));
        console.WriteLine(
            $"They value one {_words.FirstGood} at {Worth(OneFirst)} "
            + $"and one {_words.SecondGood} at {Worth(OneSecond)}.");
        console.WriteLine(
            others.Length == 0 ? "Nobody has a different bundle." : "By those values, the other bundles are worth:");
        foreach (Bundle other in others)
        {
            string verdict = Compare(other) switch
            {
                < 0 => "Less than their own, so no envy.",
                0 => "The same as their own, so no envy.",
                _ => "More than their own, but the envy ends when any one good is dropped:",
            };
            console.WriteLine();
            console.WriteIndented(2, $"{_words.Goods(other)} ({Holders(other)}): {Worth(other)}");
            console.WriteIndented(4, verdict);
            foreach ((Bundle dropped, Bundle left) in Compare(other) > 0 ? Drops(other) : [])
            {
                console.WriteIndented(
                    6,
                    $"without {_words.Goods(dropped)} it is worth {Worth(left)}, "
                    + $"no more than their own {Worth(own.Bundle)}");
            }
        }
    }

    private string Holders(Bundle bundle)
    {
        ulong count = outcome.Segments.Where(segment => segment.Bundle == bundle)
            .Aggregate(0UL, (sum, segment) => sum + segment.Count);
        string first = _words.Agent(outcome.Shares.First(share => share.Bundle == bundle && share.Count > 0).Row);
        return count == 1 ? $"held by {first}" : $"held by {first} and {count - 1} more";
    }
}
