using EfxPo.Cli.Terminals;
using EfxPo.Reports;
using EfxPo.Reports.Auditing;
using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests.Reports;

public sealed class AuditReportTests
{
    private const string Table = "team,cpu,gpu\nAnn,0.1,1\nBob,1,0.5\n";

    [Theory]
    [InlineData(
        "Ann,2,0\nBob,0,2",
        "not EFX and not Pareto optimal.",
        "\"Ann\" envies \"Bob\" by 0.8: they value their own share (2 × cpu) at 0.2, and the other (2 × gpu) at 1 even without 1 × gpu.",
        "\"Ann\" values their share at 0.2, which is less than the 1.1 at which they value their part of the supply.")]
    [InlineData(
        "Ann,1,1\nBob,1,1",
        "Rejected: the allocation is not Pareto optimal.",
        "Nobody loses if \"Ann\" gives up 1 × cpu for 1 × gpu (a gain), and \"Bob\" gives up 1 × gpu for 1 × cpu (a gain).")]
    [InlineData(
        "Ann,0,1\nBob,2,0",
        "is not complete",
        "The shares add up to 2 × cpu + 1 × gpu, but the supply is 2 × cpu + 2 × gpu.",
        "takes 1 × gpu (a gain)")]
    public async Task Write_Failure_NamesItsWitnessInTheTablesUnits(string rows, params string[] sentences)
    {
        Printed printed = await VerifyAsync(Table, $"team,cpu,gpu\n{rows}\n", "--supply 2,2");

        Assert.Equal(ExitCode.Rejected, printed.ExitCode);
        Assert.All(sentences, sentence => Assert.Contains(sentence, printed.Output));
    }

    [Theory]
    [InlineData(
        Teams.Quotas,
        Teams.QuotaOptions,
        "team,k80,v100\nvision,1,0\nspeech,5,4\nsearch,2,1",
        "\"search\" holds 2 × k80 + 1 × v100, but can use at most 2 in all.",
        "Nobody loses if \"vision\" takes 1 × k80 (a gain).",
        "by 23: they value their own share (1 × k80) at 1, and the other (5 × k80 + 4 × v100, scaled by 3/1, cut to their caps) at 24 even without 1 × v100.",
        "\"vision\" values their share at 1, which is less than the 16 at which they value their part of the supply.",
        "is not within the caps and not complete and not EF1 and not Pareto optimal.")]
    [InlineData(
        Teams.Rota,
        Teams.RotaOptions,
        "who,night,weekend\nAnn,5,0\nBob,1,1\nCy,1,2\nDee,0,1",
        "by 10: their own share (5 × night) costs them 12 even without 1 × night, and the other (1 × weekend, scaled by 1/0.5) 2.",
        "\"Ann\" gives up 1 × night for 1 × weekend (a saving)",
        "\"Ann\" bears a cost of 15, which is more than the ≈8.92857 that their part of the supply would cost them.")]
    public async Task Write_FailureUnderRules_TellsHowTheyEnter(string table, string options, string allocation, params string[] sentences)
    {
        Printed printed = await VerifyAsync(table, allocation, options);

        Assert.Equal(ExitCode.Rejected, printed.ExitCode);
        Assert.All(sentences, sentence => Assert.Contains(sentence, printed.Output));
    }

    [Theory]
    [InlineData("", "Rejected: the allocation is not EFX.")]
    [InlineData("--weight-column same", "Rejected: the allocation is not EFX.")]
    [InlineData("--cap 3", "Rejected: the allocation is not EFX.")]
    [InlineData("--cap 2", "Accepted: the allocation is within the caps, complete, EF1 and Pareto optimal.")]
    [InlineData("--weight-column other", "Accepted: the allocation is complete, EF1 and Pareto optimal.")]
    public async Task Write_OnlyEf1_IsAcceptedWhereEfxIsNotPromised(string options, string verdict) => Assert.Equal(
        verdict,
        (await VerifyAsync(
            "team,a,b,same,other\nAnn,1,5,2,4\nBob,1,6,2,5\n", "team,a,b\nAnn,2,0\nBob,1,1\n", $"--supply 3,1 --columns a,b {options}")).Lines[^1]);

    [Fact]
    public async Task Write_WithAHistory_SaysThatFairnessIsNotJudged() => Assert.Equal(
        "Accepted: the allocation is complete and Pareto optimal. Its fairness is not judged, since a history makes it uneven on purpose.",
        (await new Invocation("verify t.csv now.csv --supply 2,2 --history then.csv")
        {
            Files = { ["t.csv"] = Invocation.Utf8("team,a,b\nAnn,1,5\nBob,1,6\n"), ["now.csv"] = Invocation.Utf8("team,a,b\nAnn,2,2\nBob,0,0\n"), ["then.csv"] = Invocation.Utf8("team,a,b\nAnn,0,0\nBob,2,2\n") },
        }.RunAsync()).Lines[^1]);

    [Fact]
    public async Task Write_AnswersOfSolve_AreAccepted()
    {
        string[] rules = ["--cap-column all", "--cap-columns a,b --weight-column w", "--chores", "--chores --weight-column w", "--cap 3 --lottery 9"];
        var random = new Random(1);
        for (int i = 0; i < 40; i++)
        {
            string Cap() => random.Next(8) is < 6 and int cap ? $"{cap}" : "";
            string table = "team,x,y,w,a,b,all\n" + string.Concat(Enumerable.Range(0, random.Next(1, 30)).Select(row =>
                $"t{row},{random.Next(4)},0.{random.Next(10)},1.{random.Next(3)},{Cap()},{Cap()},{Cap()}\n"));
            string options = $"--supply {random.Next(60)},{random.Next(20)} --columns x,y {rules[i % rules.Length]}";
            Printed solved = await new Invocation($"solve t.csv {options} --format {(i % 2 == 0 ? "csv" : "json")} --explain t0")
            {
                Files = { ["t.csv"] = Utf8(table) },
            }.RunAsync();

            Assert.Contains("Accepted", (await VerifyAsync(table, solved.Answer(), options)).Answer());
        }
    }

    [Fact]
    public async Task Write_OnlyOptionalPropertiesFail_IsAccepted()
    {
        Printed printed = await VerifyAsync("team,a,b\nAnn,1,10\nBob,1,9\n", "team,a,b\nAnn,1,1\nBob,1,1\n", "--supply 2,2");

        Assert.Contains("  no     fractionally Pareto optimal", printed.Answer());
    }

    [Theory]
    [InlineData("", "Ann,1,1,0\nBob,1,1,2", "Nobody loses if \"Ann\" gives up 1 × b for 1 × a (a gain), and \"Bob\" gives up 1 × a for 1 × b (a gain).")]
    [InlineData("", "Ann,0,0,0\nBob,2,2,2", "they value their own share (nothing) at 0, and the other (2 × a + 2 × b + 2 × c, cut to their caps) at 0.5 even without 1 × a.")]
    [InlineData("", "Ann,2,0,0\nBob,0,2,3", "The shares add up to 2 × a + 2 × b + 3 × c, but the supply is 2 × a + 2 × b + 2 × c.")]
    [InlineData("", "Ann,2,0,1\nBob,0,2,1", "\"Ann\" holds 2 × a + 1 × c, but can use at most 0 × c.")]
    [InlineData("--minimum 3", "Ann,2,0,0\nBob,0,2,2", "\"Ann\" holds 2 × a, but must have at least 3 in all.")]
    [InlineData("--chores", "Ann,0,0,0\nBob,2,2,2", "their own share (2 × a + 2 × b + 2 × c) costs them 8 even without 1 ×")]
    public async Task Write_FailureOfThreeKinds_NamesItsWitness(string options, string rows, string sentence)
    {
        Printed printed = await VerifyAsync("who,a,b,c\nAnn,0.3,0.1,no\nBob,1,2,2\n", $"who,a,b,c\n{rows}\n", $"--supply 2 {options}");

        Assert.Equal(ExitCode.Rejected, printed.ExitCode);
        Assert.Contains(sentence, printed.Output);
    }

    [Theory]
    [InlineData("1,Ann,0,2\n1,Bob,2,0\n2,Ann,2,2\n2,Bob,0,0", "Accepted: each of the 2 rounds is complete and Pareto optimal, and the first is EF1.")]
    [InlineData("1,Ann,2,2\n1,Bob,0,0\n2,Ann,0,0\n2,Bob,2,2", "Rejected: round 1 is not EF1.")]
    [InlineData("1,Ann,0,2\n1,Bob,2,0\n2,Ann,2,0\n2,Bob,0,2", "Rejected: round 2 is not Pareto optimal.")]
    public async Task Write_Rounds_NeedFairnessOnlyWithoutHistory(string rows, string verdict) =>
        Assert.Equal(verdict, (await VerifyAsync(Table, $"round,team,cpu,gpu\n{rows}\n", "--supply 2,2")).Lines[^1]);

    [Fact]
    public async Task Write_OnlyEf1OfTwoKinds_NeedsTheFlagThatItNames()
    {
        const string Values = "team,a,b\nAnn,1,5\nBob,1,6\n", Allocation = "team,a,b\nAnn,2,0\nBob,1,1\n";

        Assert.EndsWith("pass --divide\n", (await VerifyAsync(Values, Allocation, "--supply 3,1")).Errors);
        Assert.Contains("Accepted", (await VerifyAsync(Values, Allocation, "--supply 3,1 --divide")).Answer());
    }

    [Fact]
    public void Verdict_Unknown_IsNeitherAcceptanceNorRejection()
    {
        var report = new AuditReport([new RoundAudit(null, [new("Pareto optimal", "", AuditLine.Answer.Unknown, "")], [])]);

        Assert.Equal(
            (AuditReport.Decision.Undecided, "Undecided: the allocation may or may not be Pareto optimal."), (report.Verdict, report.Headline));
    }
}
