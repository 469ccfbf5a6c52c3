using EfxPo.Cli.Terminals;

namespace EfxPo.Cli.Tests;

/// <summary>What a run left behind.</summary>
internal sealed record Printed(ExitCode ExitCode, string Output, string Errors)
{
    public string[] Lines => Output.TrimEnd('\n').Split('\n');

    /// <summary>The output of a run that must have succeeded.</summary>
    public string Answer()
    {
        Assert.True(ExitCode == ExitCode.Success, $"{ExitCode}: {Errors}{Output}");
        return Output;
    }

    /// <summary>Of an answer in CSV without quotes: each name's copies, in all rounds together.</summary>
    public Dictionary<string, int[]> Totals() => Answer().TrimEnd().Split('\n').Skip(1)
        .Select(line => line.Split(',')[(Output.StartsWith("round,", StringComparison.Ordinal) ? 1 : 0)..])
        .GroupBy(cells => cells[0], cells => cells[1..].Select(int.Parse))
        .ToDictionary(rows => rows.Key, rows => rows.Aggregate((sum, row) => sum.Zip(row, (a, b) => a + b)).ToArray());

    /// <summary>The input was refused with one message that has all these parts, and nothing was answered.</summary>
    public void AssertRefused(params string[] parts)
    {
        Assert.Equal((ExitCode.BadInput, ""), (ExitCode, Output));
        string error = Assert.Single(Errors.Split('\n'), line => line.StartsWith("error: ", StringComparison.Ordinal));
        Assert.All(parts, part => Assert.Contains(part, error, StringComparison.Ordinal));
    }
}
