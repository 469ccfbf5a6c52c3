using System.Numerics;
using EfxPo.Cli.Solving;
using EfxPo.Cli.Terminals;
using EfxPo.Tables;
using EfxPo.Tables.Numbers;
using Spectre.Console;

namespace EfxPo.Cli.Reports;

/// <summary>Tells one agent what their bundle is worth beside each other bundle, and why any envy is slight.</summary>
internal sealed class Explanation(Outcome outcome, int row, IAnsiConsole console)
{
    private const int MostOthers = 12;

    private readonly AgentTable _agents = outcome.Agents;
    private readonly Wording _words = new(outcome.Agents);
    private readonly Viewpoint _view = new(outcome.Agents, row);

    public void Write()
    {
        foreach (Share own in outcome.Shares.Where(share => share.Row == row))
        {
            console.WriteLine();
            if (own.Count == 0)
            {
                console.WriteLine($"{_words.Name(row)} has a count of 0, so it has no agents and gets nothing.");
            }
            else
            {
                Write(own);
            }
        }
    }

    private void Write(Share own)
    {
        Amount mine = _view.WorthOf(own.Bundle);
        Share[] all = Others(own.Bundle);
        Share[] others = all.Length <= MostOthers ? all : [.. all.OrderByDescending(Appeal).Take(MostOthers)];
        Func<Amount, string> write = Amount.Writer(
        [
            .. others.SelectMany(other => Drops(own.Bundle, other).Select(drop => drop.Worth).Append(Worth(other))),
            mine, _view.OneFirst, _view.OneSecond,
        ]);

        WriteOwn(own, write);
        console.WriteLine(
            others.Length == 0 ? "Nobody has a different bundle."
            : outcome.AreChores ? "By those costs, the other bundles come to:"
            : "By those values, the other bundles are worth:");
        foreach (Share other in others)
        {
            console.WriteLine();
            console.WriteIndented(2, $"{_words.Goods(other.Bundle)} ({Holders(other)}): {write(Worth(other))}");
            if (HowItCounts(other) is { } how)
            {
                console.WriteIndented(4, how);
            }

            WriteVerdict(own.Bundle, other, write);
        }

        if (all.Length > others.Length)
        {
            console.WriteLine();
            console.WriteIndented(2, $"… and {all.Length - others.Length} more, none of which they like better.");
        }
    }

    private void WriteOwn(Share own, Func<Amount, string> write)
    {
        string name = _words.Name(row), goods = _words.Goods(own.Bundle), worth = write(_view.WorthOf(own.Bundle));
        string who = _agents.CountOf(row) == 1 ? name
            : $"In {name}, {(own.Count == 1 ? "1 agent" : $"each of {own.Count} agents")}";
        console.WriteLine(
            outcome.AreChores ? $"{who} takes {goods}, at a cost of {worth} to them."
                : $"{who} gets {goods}, worth {worth} to them.",
            new Style(decoration: Decoration.Bold));

        (string first, string second) = (write(_view.OneFirst), write(_view.OneSecond));
        console.WriteLine(outcome.AreChores
            ? $"One {_words.FirstGood} costs them {first}, and one {_words.SecondGood} costs them {second}."
            : $"They value one {_words.FirstGood} at {first} and one {_words.SecondGood} at {second}.");
        if (_agents.Weights is not null)
        {
            console.WriteLine(
                $"Their weight is {_agents.WeightOf(row)}, so they scale a bundle by that over its holder's.");
        }

        if (_words.Caps(row) is { } caps)
        {
            console.WriteLine(
                $"They can use {caps}, so they count only the best part of a bundle that fits."
                + (outcome.IsAtCap(own) ? " They are at a cap." : ""));
        }
    }

    private void WriteVerdict(Bundle own, Share other, Func<Amount, string> write)
    {
        (Amount mine, Amount theirs) = (_view.WorthOf(own), Worth(other));
        int order = theirs.Units.CompareTo(mine.Units);
        string start = order == 0 ? "The same as their own" : order > 0 ? "More than their own" : "Less than their own";
        if (outcome.AreChores ? order >= 0 : order <= 0)
        {
            console.WriteIndented(4, $"{start}, so no envy.");
            return;
        }

        Amount bound = outcome.AreChores ? theirs : mine;
        (Bundle Dropped, Amount Worth)[] drops = [.. Drops(own, other)];
        string which = drops.All(drop => drop.Worth.Units <= bound.Units) ? "any" : "the right";
        string what = outcome.AreChores ? "of their own chores" : "good";
        console.WriteIndented(4, $"{start}, but the envy ends when {which} one {what} is dropped:");
        foreach ((Bundle dropped, Amount rest) in drops.Where(drop => drop.Worth.Units <= bound.Units))
        {
            console.WriteIndented(6, $"without {_words.Goods(dropped)} " + (outcome.AreChores
                ? $"their own costs {write(rest)}, no more than that {write(bound)}"
                : $"it is worth {write(rest)}, no more than their own {write(bound)}"));
        }
    }

    /// <summary>How weights and caps change another's bundle, or null if they do not.</summary>
    private string? HowItCounts(Share other)
    {
        ulong weight = WeightOf(other);
        (var scaled, var counted) = (_view.Scaled(other.Bundle, weight), _view.Counted(other.Bundle, weight));
        Func<Amount, string> write = Amount.Writer(scaled.First, scaled.Second, counted.First, counted.Second);
        string Goods((Amount First, Amount Second) copies) => _words.Goods(write(copies.First), write(copies.Second));

        string scaling = $"Scaled by {_agents.WeightOf(row)}/{_agents.WeightOf(other.Row)} it is {Goods(scaled)}";
        return (weight != _view.Weight && other.Bundle != default, counted != scaled) switch
        {
            (true, true) => $"{scaling}, of which they can use {Goods(counted)}.",
            (true, false) => $"{scaling}.",
            (false, true) => $"Of that they can use {Goods(counted)}.",
            (false, false) => null,
        };
    }

    /// <summary>Each way to drop a good of the other's, or a chore of their own, and the rest's worth.</summary>
    private IEnumerable<(Bundle Dropped, Amount Worth)> Drops(Bundle own, Share other)
    {
        (Bundle bundle, ulong weight) = outcome.AreChores ? (own, _view.Weight) : (other.Bundle, WeightOf(other));
        if (bundle.First > 0)
        {
            yield return (new Bundle(1, 0), _view.WorthOf(bundle with { First = bundle.First - 1 }, weight));
        }

        if (bundle.Second > 0)
        {
            yield return (new Bundle(0, 1), _view.WorthOf(bundle with { Second = bundle.Second - 1 }, weight));
        }
    }

    /// <summary>Each other pair of bundle and weight, in rank order, with its first row and all its holders.</summary>
    private Share[] Others(Bundle own)
    {
        OrderedDictionary<(Bundle, ulong), Share> others = [];
        foreach (Share share in Enumerable.Range(0, outcome.SegmentCount).SelectMany(outcome.SharesOf))
        {
            (Bundle, ulong) key = (share.Bundle, WeightOf(share));
            others[key] = others.TryGetValue(key, out Share known)
                ? new Share(Math.Min(known.Row, share.Row), share.Bundle, known.Count + share.Count)
                : share;
        }

        others.Remove((own, _view.Weight));
        return [.. others.Values];
    }

    private ulong WeightOf(Share share) => _agents.Weights?[share.Row] ?? 1;

    private Amount Worth(Share other) => _view.WorthOf(other.Bundle, WeightOf(other));

    private BigInteger Appeal(Share other) => outcome.AreChores ? -Worth(other).Units : Worth(other).Units;

    private string Holders(Share other) => $"held by {_words.Agent(other.Row)}"
        + (other.Count == 1 ? "" : $" and {other.Count - 1} more")
        + (_agents.Weights is null ? "" : $", weight {_agents.WeightOf(other.Row)}");
}
