using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests.Tables;

public sealed class AgentTableTests
{
    [Theory]
    [InlineData("Total")]
    [InlineData("TOTALS:")]
    [InlineData("Grand total")]
    [InlineData("Total (all teams)")]
    [InlineData("Summe")]
    [InlineData("Average")]
    public async Task Read_TotalRow_IsRefusedUntilSkippedOrKept(string label)
    {
        string table = $"{Teams.Table}{label},1201.75,4003\n";

        (await SolveAsync(table)).AssertRefused("line 5, column \"team\"", label, "--total-row skip");
        Assert.Equal(Teams.Answer, (await SolveAsync(table, "--total-row skip")).Answer());
        Assert.Contains($"\n{label},", (await SolveAsync(table, "--total-row keep")).Answer());
    }

    [Theory]
    [InlineData("Total Recall")]
    [InlineData("Summer")]
    public async Task Read_NameThatOnlyBeginsLikeATotal_IsAnAgent(string name) =>
        Assert.Equal(Teams.Answer.Replace("Cy", name), (await SolveAsync(Teams.Table.Replace("Cy", name))).Answer());

    [Fact]
    public async Task Read_SumUnderAnotherName_IsNoted() =>
        Assert.Contains(
            "line 5, column \"team\": this row is the sum", (await SolveAsync(Teams.Table + "Yhteensä,1201.75,4003\n")).Errors);

    [Theory]
    [InlineData(" Bob ,1,1", "column \"team\": \"Bob\" is also on line 3; rename one")]
    [InlineData(",1,1", "column \"team\": the name is empty")]
    [InlineData("Dee,1,234,5", "column 4: the row has 4 cells, but line 1 has 3; put quotes")]
    [InlineData("Dee,1", "column \"v100\": the cell is empty")]
    public async Task Read_BadRow_IsRefused(string row, string problem) =>
        (await SolveAsync(Teams.Table + row)).AssertRefused($"t.csv, line 5, {problem}");
}
