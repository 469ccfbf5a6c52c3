using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests.Reports;

public sealed class FactsTests
{
    private const string Twins = "who,a,b\nAnn,1,2\nBob,1,2\n";

    [Theory]
    [InlineData("--supply 2,2", "Nobody would swap.")]
    [InlineData("--supply 1,0", "Fair to within one item.")]
    [InlineData("--supply 1,0 --chores", "Fair to within one chore.")]
    [InlineData("--supply 1,0 --rounds 2", "Over all rounds, nobody would swap.")]
    [InlineData("--supply 1,0 --rounds 3", "Over all rounds, fair to within one item.")]
    public async Task Headline_IsInPlainWords(string options, string headline) =>
        Assert.Equal(headline, (await DivideAsync(Twins, options)).Lines[0]);

    [Fact]
    public async Task Headline_WithWeights_SaysSo() => Assert.Equal(
        "Nobody would swap. Shares are scaled by weight.",
        (await DivideAsync("who,a,w\nAnn,1,2\nBob,1,1\n", "--supply 3 --weight-column w")).Lines[0]);

    [Fact]
    public async Task Prices_AllAlike_AreCountedInItems() =>
        Assert.Contains("everyone's share comes to 2 items.", (await DivideAsync("who,a,b\nAnn,1,1\nBob,1,1\n", "--supply 2")).Answer());

    [Fact]
    public async Task Headline_MinimumThatForcesEnvy_DoesNotCallItFair()
    {
        Printed printed = await DivideAsync("who,a,least\nAnn,1,5\nBob,1,0\n", "--supply 6 --minimum-column least");

        Assert.Equal("As fair as the minimums allow.", printed.Lines[0]);
        Assert.Contains("it is worth 5 to them, against 1 for their own. Taking away 4 items would end that.", printed.Output);
        Assert.Contains("At a minimum: \"Ann\".", printed.Lines);
    }

    [Theory]
    [InlineData("Ann,1,2,1\nBob,1,2,", "3,3", "Nobody would gain by a swap that the caps allow.", "caps, \"Ann\" would rather have the share of \"Bob\": it is worth 7 to them, against 2")]
    [InlineData("Ann,1,0,1\nBob,1,0,\nCy,1,0,", "8,0", "Fair to within one item. The caps rule out some swaps.", "it is worth 4 to them, against 1")]
    [InlineData("Ann,1,1,\nBob,no,1,", "6,1 --chores", "Nobody would gain by a swap that the bans allow.", "bans, \"Ann\" would rather have the share of \"Bob\": it would cost them 1, against 6")]
    [InlineData("Ann,1,1,\nBob,no,1,", "6,1 --chores --rounds 2", "Over all rounds, nobody would gain by a swap that the bans allow.", "it would cost them 2, against 12")]
    [InlineData("Ann,1,2,9\nBob,1,2,9", "2,2", "Nobody would swap.", null)]
    [InlineData("Ann,1,1,\nBob,no,1,", "2,2 --chores", "Nobody would swap.", null)]
    public async Task Headline_NamesABound_ExactlyIfItExcusesEnvy(string rows, string options, string headline, string? told)
    {
        Printed printed = await DivideAsync($"who,a,b,max\n{rows}\n", $"--cap-column max --supply {options}");

        Assert.Equal(headline, printed.Lines[0]);
        Assert.Equal(told is not null, printed.Output.Contains("But for the", StringComparison.Ordinal));
        Assert.Contains(told ?? headline, printed.Output);
    }

    [Fact]
    public async Task Envy_Of200RowsAnd20Kinds_IsCountedExactly()
    {
        static int[][] Numbers(IEnumerable<string> lines) => [.. lines.Skip(1).Select(line => Array.ConvertAll(line.Split(',')[1..], int.Parse))];

        Printed printed = await OnSampleAsync("divide enrolment.csv --supply 55 --format csv");

        int[][] shares = Numbers(printed.Lines), values = Numbers(System.Text.Encoding.UTF8.GetString(Sample("enrolment.csv")).Trim().Split('\n'));
        int Worth(int row, int[] share) => values[row].Zip(share, (value, copies) => value * copies).Sum();
        int envious = Enumerable.Range(0, 200).Count(row => shares.Any(share => Worth(row, share) > Worth(row, shares[row])));
        Assert.Contains($"Envy: {envious} would rather have another's share.", printed.Errors);
    }

    [Fact]
    public async Task Envy_OfAHugeTable_IsSaidToBeUncounted() => Assert.Contains(
        "Envy: The table is too large to count",
        (await RunAsync("solve t --supply 1,1", "who,a,b\n" + string.Concat(Enumerable.Range(1, 30_000).Select(row => $"t{row},1,2\n")))).Answer());

    [Fact]
    public async Task SmallWeight_HoldingWhatTheHeavyDoNotWant_IsNoWarning() =>
        Assert.Empty((await DivideAsync("who,a,b,w\nAnn,1,0,9\nBob,0,1,1\n", "--supply 1 --weight-column w")).Errors);

    [Theory]
    [InlineData(3, "Over all rounds, fair to within 2 items.")]
    [InlineData(30, "Each round evens out what it can.")]
    public async Task Headline_WithHistory_JudgesTheTotals(int had, string headline) => Assert.Equal(
        headline,
        (await new Invocation("divide t --supply 1,0 --history h")
        {
            Files = { ["t"] = Utf8(Twins), ["h"] = Utf8($"who,a,b\nAnn,{had},0\nBob,0,0\n") },
        }.RunAsync()).Lines[0]);

    [Theory]
    [InlineData("divide", "1,0", true)]
    [InlineData("solve", "1,0", false)]
    [InlineData("divide", "1000000000001,1000000000000", false)]
    public async Task Envy_IsCalledUnavoidableOnlyAfterAWholeSearch(string command, string supply, bool isShown)
    {
        string shown = (await RunAsync($"{command} t --supply {supply}", Twins)).Answer();

        Assert.Contains("would rather have the share of", shown);
        Assert.Equal(isShown, shown.Contains("not possible", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Prices_ExplainTheShares() => Assert.Contains(
        "Prices: 1 × H100 counts as 3.2 × L4. At those rates everyone holds only what is the best buy for them, "
            + "and everyone's share comes to 32 × L4.",
        (await DivideAsync("team,H100,L4\nfast,9,1\nboth,3.2,1\nslow,1,1\n", "--supply 15,48")).Lines);

    [Fact]
    public async Task Prices_OfUnequalShares_AreNotCalledAlike() =>
        Assert.Contains("the shares come to between 1 and 2 × a.", (await DivideAsync(Twins, "--supply 1")).Answer());

    [Fact]
    public async Task LeftOver_UnderCaps_SaysWhatAndWho()
    {
        Printed printed = await RunAsync("solve t --supply 9,5 --cap 4", Teams.Table);

        Assert.Equal(3, printed.Answer().Split("  at a cap\n").Length - 1);
        Assert.Equal(
            [
                "Given out: 7 × k80 + 5 × v100, in 3 shares.",
                "Left over: 2 × k80, which nobody both values and has room for.",
                "At a cap: \"Zoë\", \"Bob\" and \"Cy\".",
            ],
            printed.Lines[^3..]);
    }

    [Theory]
    [InlineData("solve")]
    [InlineData("divide")]
    public async Task LeftOver_BesideAWeightOfZero_DoesNotSayThatNobodyHasRoom(string command) => Assert.Contains(
        "which nobody with a weight above 0 both values and has room for",
        (await OnSampleAsync($"{command} zero-weight.csv --supply 3,3 --weight-column weight --cap-column max")).Answer());

    [Fact]
    public async Task WaitingList_HasThoseWhoWantedSomething_TheHeavierFirst() => Assert.Contains(
        "Waiting list: In the order of the draw, with greater weights first: 1. \"Cy\", 2. \"Bob\".",
        (await DivideAsync("who,a,w\nAnn,1,3\nBob,1,1\nCy,1,2\nDee,0,1\n", "--supply 1 --weight-column w --lottery 5")).Lines);

    [Fact]
    public async Task HugeCost_OfEveryone_IsJustABigChore() =>
        Assert.Empty((await DivideAsync("who,a,b\nAnn,1,30\nBob,1,40\n", "--supply 2 --chores")).Errors);

    [Fact]
    public async Task Summary_BesideSolvesCsv_IsNotesUnlessTheTableIsPlain()
    {
        Assert.Contains("note: Left over: 2 × k80", (await SolveAsync(Teams.Table, "--cap 4")).Errors);
        Assert.Empty((await SolveAsync(Teams.Table)).Errors);
    }

    [Fact]
    public async Task Chart_AsManySegmentsAsRows_StaysShort()
    {
        string table = "team,a,b,max\n" + string.Concat(Enumerable.Range(1, 20_000).Select(row => $"t{row},1,{row},{row}\n"));

        Printed printed = await RunAsync("solve t --supply 999999999,0 --cap-column max", table);

        Assert.Equal(16, printed.Lines.Count(line => line.StartsWith("  1  █", StringComparison.Ordinal)));
        Assert.Contains("  … and 19984 more, none held by more", printed.Lines);
        Assert.Equal("At a cap: \"t1\", \"t2\", \"t3\", \"t4\", \"t5\" and 19995 more.", printed.Lines[^1]);
    }

    private static Task<Printed> RunAsync(string arguments, string table) =>
        new Invocation(arguments) { Files = { ["t"] = Utf8(table) } }.RunAsync();
}
