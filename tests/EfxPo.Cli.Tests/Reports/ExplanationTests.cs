using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests.Reports;

public sealed class ExplanationTests
{
    [Fact]
    public async Task Write_EnviousAgent_ShowsThatEitherDropEndsTheEnvy()
    {
        Printed printed = await new Invocation("solve t.csv --supply 1,2 --explain ann")
        {
            Files = { ["t.csv"] = Utf8("team,cpu,gpu\nAnn,0.1,1\nBob,1,9\n") },
        }.RunAsync();

        Assert.EndsWith(
            """
            "Ann" gets 1 × gpu, worth 1 to them.
            They value 1 × cpu at 0.1 and 1 × gpu at 1.
            By those values, the other shares are worth:

              1 × cpu + 1 × gpu (held by "Bob"): 1.1
                More than their own, but the envy ends when any one item is dropped:
                  without 1 × cpu it is worth 1, no more than their own 1
                  without 1 × gpu it is worth 0.1, no more than their own 1

            """,
            printed.Answer());
    }

    [Fact]
    public async Task Write_CohortWithTwoBundles_ExplainsEachBesideTheCsv()
    {
        Printed printed = await SolveAsync("team,a,b,size\n@ops,0.1,0.3,3\n", "--supply 7,0 --count-column size --explain @ops");

        Assert.Equal("team,a,b,size\n'@ops,2,0,2\n'@ops,3,0,1\n", printed.Answer());
        Assert.Contains("In \"@ops\", 1 agent gets 3 × a, worth 0.3 to them.", printed.Errors);
        Assert.Contains("In \"@ops\", each of 2 agents gets 2 × a, worth 0.2 to them.", printed.Errors);
    }

    [Fact]
    public async Task Write_WeightsAndCaps_ShowsTheScalingAndWhatFits() => Assert.EndsWith(
        """
        Their weight is 3, so they scale a share by that over its holder's.
        They can use at most 6 in all, so they count only the best part of a share that fits. They are at a cap.
        By those values, the other shares are worth:

          1 × k80 + 1 × v100 (held by "search", weight 0.5): 24
            Scaled by 3/0.5 it is 6 × k80 + 6 × v100, of which they can use 6 × v100.
            More than their own, but the envy ends when the right item is dropped:
              without 1 × v100 it is worth 6, no more than their own 18

          6 × k80 (held by "speech", weight 1): 6
            Scaled by 3/1 it is 18 × k80, of which they can use 6 × k80.
            Less than their own, so no envy.

        """,
        (await SolveAsync(Teams.Quotas, $"{Teams.QuotaOptions} --explain vision")).Errors);

    [Fact]
    public async Task Write_Chores_DropsOneOfTheirOwn()
    {
        string told = (await SolveAsync(Teams.Rota, $"{Teams.RotaOptions} --explain Dee")).Errors;

        Assert.Contains("\"Dee\" takes 4 × night, at a cost of 4 to them.", told);
        Assert.Contains("without 1 × night their own costs 3, no more than that 3", told);
    }

    [Fact]
    public async Task Write_BannedChore_RulesOutTheSwap() => Assert.Contains(
        "2 × night (held by \"Bob\"):\n    A ban rules out a swap.",
        (await DivideAsync("who,night,day,late\nAnn,no,1,1\nBob,1,9,9\n", "--supply 2,2,1 --chores --explain Ann")).Answer());

    [Fact]
    public async Task Write_Rounds_ExplainsTheTotals() => Assert.Contains(
        "\"Ann\" gets 2 × a over all rounds, worth 6 to them.",
        (await DivideAsync("who,a\nAnn,3\nBob,1\n", "--supply 1 --rounds 4 --explain Ann")).Answer());

    [Fact]
    public async Task Write_ManyBundles_ShowsTheMostTempting()
    {
        string table = "team,a,b,w\n" + string.Concat(Enumerable.Range(1, 100).Select(row => $"t{row},{row},7,{row}\n"));

        Assert.EndsWith(
            "… and 87 more, none of which they like better.\n",
            (await SolveAsync(table, "--supply 9000,9000 --weight-column w --explain t1")).Errors);
    }

    [Fact]
    public async Task Write_NumericId_IsFoundWithoutItsDecimals() =>
        Assert.Contains("\"2.0\" gets", (await SolveAsync("id,a,b\n1.0,1,2\n2.0,2,1\n", "--explain 2")).Errors);

    [Fact]
    public async Task Write_UnknownName_IsRefusedWithNamesLikeIt() =>
        (await SolveAsync(Teams.Table, "--explain bo")).AssertRefused("no agent \"bo\"", "\"Bob\"");
}
