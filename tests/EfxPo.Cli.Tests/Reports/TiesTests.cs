using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests.Reports;

public sealed class TiesTests
{
    [Fact]
    public async Task Note_SameRatioInOtherUnits_OffersTheLottery() => Assert.Equal(
        "note: \"Ann\" and \"Bob\" have the same ratio of values but get different shares, so row order decided. "
        + "To draw lots, pass --lottery SEED.\n",
        (await SolveAsync("team,a,b\nAnn,0.1,0.3\nBob,2,6\n", "--supply 1,0")).Errors);

    [Theory]
    [InlineData("Ann,1,3,1\nBob,1,3,1", "--lottery 7")]
    [InlineData("Ann,1,3,2\nBob,1,3,1", "--weight-column n")]
    [InlineData("Ann,1,3,3\nBob,1,4,0", "--count-column n")]
    [InlineData("Ann,1,3,1\nBob,1,3.0000000000000001,1", "")]
    [InlineData("Ann,0,0,1\nBob,1,3,1", "")]
    public async Task Note_RowOrderDecidedNothing_IsAbsent(string rows, string options)
    {
        Printed printed = await SolveAsync($"team,a,b,n\n{rows}\n", $"--supply 1,0 --columns a,b {options}");

        Assert.Contains(",1,0", printed.Answer());
        Assert.DoesNotContain("row order", printed.Errors);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("--lottery 1", false)]
    public async Task Note_TooLittleForRowsThatDiffer_SaysThatTheFirstWereServed(string options, bool isNoted) => Assert.Equal(
        isNoted,
        (await OnSampleAsync($"divide seats.csv --supply 1,1 --cap 1 {options}")).Errors.Contains(
            "row order decided that \"Ben\" is served and \"Cleo\" is not", StringComparison.Ordinal));

    [Fact]
    public async Task Note_SeededTables_ComesExactlyWhereTwinsDiffer()
    {
        var random = new Random(1);
        var noted = new List<bool>();
        for (int i = 0; i < 60; i++)
        {
            (int Ratio, int Weight, int Cap)[] rows =
                [.. Enumerable.Range(0, 9).Select(_ => (random.Next(3), random.Next(1, 3), random.Next(3, 5)))];
            Printed printed = await SolveAsync(
                "team,a,b,w,c\n" + string.Concat(rows.Select((row, at) => $"t{at},{at + 1},{(at + 1) * row.Ratio},{row.Weight},{row.Cap}\n")),
                $"--supply {random.Next(25)},{random.Next(12)} --weight-column w --cap-column c");
            bool twinsDiffer = rows.Zip(printed.Lines[1..], (row, line) => (row, Bundle: line[2..]))
                .Distinct().CountBy(pair => pair.row).Any(twins => twins.Value > 1);

            Assert.Equal(twinsDiffer, printed.Errors.Contains("same weight, caps and ratio of values", StringComparison.Ordinal));
            noted.Add(twinsDiffer);
        }

        Assert.InRange(noted.Count(isNoted => isNoted), 10, 50);
    }
}
