using EfxPo.Cli.Reports;
using EfxPo.Cli.Terminals;
using EfxPo.Tables;
using EfxPo.V1;
using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests.Reports;

public sealed class AuditReportTests
{
    private const string Table = "team,cpu,gpu\nAnn,0.1,1\nBob,1,0.5\n";

    [Theory]
    [InlineData(
        "Ann,2,0\nBob,0,2",
        "not EFX and not Pareto optimal.",
        "\"Ann\" envies \"Bob\" by 0.8: they value their own bundle (2 × cpu) at 0.2, and the other (2 × gpu) at 1 even without 1 × gpu.",
        "\"Ann\" values their bundle at 0.2, which is less than 1/2 of the 2.2 at which they value the supply.")]
    [InlineData(
        "Ann,1,1\nBob,1,1",
        "Rejected: the allocation is not Pareto optimal.",
        "Nobody loses if \"Ann\" gives up 1 × cpu for 1 × gpu (a gain), and \"Bob\" gives up 1 × gpu for 1 × cpu (a gain).")]
    [InlineData(
        "Ann,0,1\nBob,2,0",
        "is not complete",
        "The bundles add up to 2 × cpu + 1 × gpu, but the supply is 2 × cpu + 2 × gpu.",
        "takes 1 × gpu (a gain)")]
    public async Task Write_Failure_NamesItsWitnessInTheTablesUnits(string rows, params string[] sentences)
    {
        Printed printed = await VerifyAsync(Table, $"team,cpu,gpu\n{rows}\n", "--supply 2,2");

        Assert.Equal(ExitCode.Rejected, printed.ExitCode);
        Assert.All(sentences, sentence => Assert.Contains(sentence, printed.Output));
    }

    [Fact]
    public async Task Write_OnlyOptionalPropertiesFail_IsAccepted()
    {
        Printed printed = await VerifyAsync("team,a,b\nAnn,1,10\nBob,1,9\n", "team,a,b\nAnn,1,1\nBob,1,1\n", "--supply 2,2");

        Assert.Contains("  no     fractionally Pareto optimal", printed.Answer());
    }

    [Fact]
    public void ExitCode_UnknownVerdict_IsNeitherSuccessNorRejection()
    {
        AgentTable agents = TableReader.Read(Utf8(Table), "t.csv", new(), new(), TestContext.Current.CancellationToken).Agents!;
        var holds = new Check { Verdict = V1.Verdict.Holds };
        var audit = new VerifyResponse { Complete = holds, Efx = holds, ParetoOptimal = new() { Verdict = V1.Verdict.Unknown } };

        Assert.Equal(ExitCode.Undecided, new AuditReport(agents, default, audit).ExitCode);
    }
}
