using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests.Tables;

public sealed class AllocationTableTests
{
    private const string Cohorts = "team,a,b,size\nAnn,1,0,3\nBob,0,1,2\n";

    [Theory]
    [InlineData("crew,=k80,+v100\n=x,1,2\n'=x,5,1\n-7,1,9\n@a,3,3\n\"two\r\nlines\",2,1\nTotal,1,1\n", "--total-row keep")]
    [InlineData("Pupil,7,8,21\n8.0,0,1,0\n21.0,0,0.5,1\n8,0,1,1\n", "--columns 8,21")]
    [InlineData("crew,1,2\n1,3,4\n2,4,3\n", "--header 1")]
    [InlineData("1,2\n3,1\n", "")]
    [InlineData("team,a,b\nAnn,1,2\n(reserve),2,1\n* and one more name,1,1\n---,1,3\nann,1,1\n", "")]
    [InlineData("team,a,b\nAnn,1,2\nBob,2,1\n", "--goods b,a")]
    [InlineData("team,v,v\nAnn,1,2\nBob,2,1\n", "")]
    [InlineData("team,2\u00a0GB,4 GB\nAnn,1,2\nBob,2,1\n", "")]
    [InlineData(Cohorts + "Nobody,1,1,0\n", "--count-column size")]
    public async Task Read_WhatSolveWrote_IsAccepted(string table, string options)
    {
        string allocation = (await SolveAsync(table, options)).Answer();
        string json = (await new Invocation($"solve t --supply 9,5 --format json {options}") { Files = { ["t"] = Utf8(table) } }.RunAsync()).Answer();

        Assert.Contains("Accepted", (await VerifyAsync(table, allocation, $"--supply 9,5 {options}")).Answer());
        Assert.Contains("Accepted", (await VerifyAsync(table, json, $"--supply 9,5 {options}")).Answer());
    }

    [Theory]
    [InlineData("{\"agents\": [\n{\"name\": \"Zoe\", \"first\": 1, \"second\": 1}]}", "a.csv, line 2, column \"name\": \"Zoe\" is not in t.csv")]
    [InlineData("{\"agents\": [\n{\"name\": \"Bob\", \"first\": 1}]}", "line 2: the agent has no \"second\"")]
    [InlineData("{\"agents\": [{\"name\": \"Bob\", \"first\": 1, \"second\": 1, \"count\": 2}]}", "--count-column")]
    [InlineData("{\"agents\": [\n\n{\"name\": ", "line 3: this is not valid JSON")]
    [InlineData("{\"segments\": []}", "has no list of \"agents\"")]
    public async Task Read_WrongJson_NamesThePlace(string json, string problem) =>
        (await VerifyAsync(Teams.Table, json, "--supply 9,5")).AssertRefused(problem);

    [Theory]
    [InlineData("Plan for May\n\nV100;Team;K80;why\n2;cy;3;x\n0;ZOË;6,0;\n3;Bob;0;\n", "")]
    [InlineData("who,slow,fast\nZoë,6,0\nBob,0,3\nCy,3,2\n", "")]
    [InlineData("Zoë,6,0\nBob,0,3\nCy,3,2\n", "")]
    [InlineData("| team | k80 | v100 |\n|:-|-:|-:|\n| Zoë | 6 | - |\n| Bob | - | 3 |\n| Cy | 3 | 2 |\n\nAgreed on Monday\n", "")]
    [InlineData("6,0\n0,3\n3,2\n", "")]
    [InlineData(Teams.Answer + "Total,9,5\n", "--total-row skip")]
    [InlineData("team,k80,v100,x,y\nZoë,1,1,6,0\nBob,1,1,0,3\nCy,1,1,3,2\n", "--allocation-columns x,y")]
    public async Task Read_AsPeopleWriteIt_IsAccepted(string allocation, string options) =>
        Assert.Contains("Accepted", (await VerifyAsync(Teams.Table, allocation, $"--supply 9,5 {options}")).Answer());

    [Fact]
    public async Task Read_IdsThatASpreadsheetShortened_StillMatch() =>
        (await VerifyAsync("id,a,b\n1.0,1,0\n002,0,1\n", "id,a,b\n2,0,1\n1,1,0\n", "--supply 1,1")).Answer();

    [Fact]
    public async Task Read_CohortsWithoutCounts_GiveEachMemberTheBundle() =>
        (await VerifyAsync(Cohorts, "team,a,b\nAnn,3,0\nBob,0,2\n", "--supply 9,4 --count-column size")).Answer();

    [Theory]
    [InlineData("Zoë,6,0\nCy,3,2", "a.csv: \"Bob\" (line 3 of t.csv) is missing")]
    [InlineData("Zoë,6,0\nBob,0,3\nZoë,3,2", "a.csv, line 4, column \"team\": \"Zoë\" is also on line 2")]
    [InlineData("Zoe,6,0\nBob,0,3\nCy,3,2", "a.csv, line 2, column \"team\": \"Zoe\" is not in t.csv")]
    [InlineData("Zoë,5.5,0\nBob,0,3\nCy,3.5,2", "a.csv, line 2, column \"k80\": \"5.5\" must be a whole number")]
    [InlineData("Zoë,6,\nBob,0,3\nCy,3,2", "a.csv, line 2, column \"v100\": the cell is empty")]
    [InlineData("", "a.csv is no allocation")]
    public async Task Read_Malformed_NamesTheRow(string rows, string problem) =>
        (await VerifyAsync(Teams.Table, $"team,k80,v100\n{rows}\n", "--supply 9,5")).AssertRefused(problem);

    [Theory]
    [InlineData(1, "add up to 2, but must add up to 3")]
    [InlineData(3, "line 3, column \"size\": the counts of \"Ann\" add up to 4")]
    public async Task Read_CohortThatDoesNotAddUp_IsRefused(int count, string problem) =>
        (await VerifyAsync(Cohorts, $"team,a,b,size\nAnn,3,0,1\nAnn,2,0,{count}\nBob,0,2,2\n", "--supply 9,4 --count-column size"))
            .AssertRefused(problem);
}
