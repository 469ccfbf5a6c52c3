using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests.Commands;

public sealed class QuestionOptionsTests
{
    private const string Quota = "team,k80,v100,fte,most\nZoë,1.5,2,0.5,\nBob,1200,4000.5,1.25,2\nAl,,,0,\nCy,0.25,0.5,1,4\n";

    [Theory]
    [InlineData(Teams.Table, "--supply k80=9,v100=5")]
    [InlineData(Teams.Table, "--supply V100=5,K80=9")]
    [InlineData("team,p100,k80,v100\nZoë,9,1.5,2\nBob,1,1200,4000.5\nCy,1,0.25,0.5\n", "--supply v100=5,k80=9")]
    [InlineData("team,slow,fast\nZoë,1.5,2\nBob,1200,4000.5\nCy,0.25,0.5\n", "--goods k80,v100 --supply v100=5,k80=9")]
    [InlineData("team,slow,fast\nZoë,1.5,2\nBob,1200,4000.5\nCy,0.25,0.5\n", "--goods k80,v100 --supply fast=5,slow=9")]
    public async Task Supply_ByName_GoesToThatGood(string table, string options) =>
        Assert.Equal(Teams.Answer, (await SolveAsync(table, options)).Answer());

    [Fact]
    public async Task Supply_UnknownName_ListsTheGoods() =>
        (await SolveAsync(Teams.Table, "--supply k80=9,a100=5")).AssertRefused("\"a100\"", "are \"k80\", \"v100\"");

    [Fact]
    public async Task Supply_Missing_NamesTheGoodsInOrder() =>
        (await new Invocation("solve t --columns v100,k80") { Files = { ["t"] = Utf8(Teams.Table) } }.RunAsync())
            .AssertRefused("--supply", "of \"v100\", \"k80\", in that order");

    [Theory]
    [InlineData("1,000", true)]
    [InlineData("2,500", true)]
    [InlineData("100,100", false)]
    public async Task Supply_LikeOneLargeNumber_IsNoted(string supply, bool isNoted) =>
        Assert.Equal(isNoted, (await SolveAsync(Teams.Table, $"--supply {supply}")).Errors.Contains("thousands separators"));

    [Theory]
    [InlineData("--caps 1")]
    [InlineData("--minimums 1")]
    public async Task OneNumber_ForABoundOfEachKind_HoldsForEveryKind(string bound)
    {
        var run = new Invocation($"divide t --supply 2 {bound} --format csv") { Files = { ["t"] = Utf8("who,a,b,c\nAda,9,1,1\nBen,1,9,9\n") } };

        Assert.Contains("Ada,1,1,1", (await run.RunAsync()).Answer());
    }

    [Theory]
    [InlineData("--weight-column fte --cap-column most")]
    [InlineData("--weight-column fte --cap-columns none,most --cap 5 --lottery 7")]
    [InlineData("--weight-column fte --cap-column none --caps 2,none")]
    [InlineData("--weight-column fte --chores")]
    public async Task Terms_GivenToBothCommands_AreAcceptedFromCsvAndJson(string options)
    {
        options += " --supply 9,5 --columns k80,v100";
        foreach (string format in (string[])["csv", "json"])
        {
            string plan = (await new Invocation($"solve t {options} --format {format}") { Files = { ["t"] = Utf8(Quota) } }.RunAsync()).Answer();

            Assert.DoesNotContain("Al", plan);
            Assert.Contains("Accepted", (await VerifyAsync(Quota, plan, options)).Answer());
        }
    }

    [Fact]
    public async Task Cap_OfOne_GivesNobodyMore() =>
        Assert.Equal("team,k80,v100\nZoë,1,0\nBob,0,1\nCy,1,0\n", (await SolveAsync(Teams.Table, "--supply 9,1 --cap 1")).Answer());

    [Theory]
    [InlineData("--chores --cap 2", "efxpo divide")]
    [InlineData("--lottery 1 --count-column n", "a cohort would hold one ticket; give each agent a row")]
    public async Task Rules_ThatCannotHold_AreRefusedByFlag(string options, string problem) =>
        (await SolveAsync("team,a,b,n\nAnn,1,2,3\n", $"--columns a,b {options}")).AssertRefused(problem);

    [Theory]
    [InlineData("0,0", null)]
    [InlineData("0,1", "\"Al\" has a weight of 0")]
    public async Task Verify_RowOfWeightZero_MayBeListedWithNothing(string bundle, string? problem)
    {
        Printed printed = await VerifyAsync(
            "team,a,b,w\nAnn,1,2,1\nAl,1,1,0\n", $"team,a,b\nAnn,1,1\nAl,{bundle}\n", "--supply 1,1 --weight-column w");

        Assert.Contains(problem ?? "Accepted", printed.Errors + printed.Output);
    }
}
