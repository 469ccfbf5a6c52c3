using EfxPo.Cli.Terminals;
using EfxPo.Reports;
using Spectre.Console;

namespace EfxPo.Cli.Printing;

/// <summary>Draws an <see cref="Explanation"/>.</summary>
internal static class ExplanationText
{
    public static void Write(Explanation explanation, IAnsiConsole console)
    {
        console.WriteLine();
        console.WriteLine(explanation.Title, new Style(decoration: Decoration.Bold));
        Array.ForEach(explanation.Lines, console.WriteLine);
        foreach (Explanation.Other other in explanation.Others)
        {
            console.WriteLine();
            console.WriteIndented(2, $"{other.Bundle} ({other.Holders}): {other.Worth}");
            if (other.HowItCounts is { } how)
            {
                console.WriteIndented(4, how);
            }

            console.WriteIndented(4, other.Verdict);
            Array.ForEach(other.Drops, drop => console.WriteIndented(6, drop));
        }

        if (explanation.More is { } more)
        {
            console.WriteLine();
            console.WriteIndented(2, more);
        }
    }
}
