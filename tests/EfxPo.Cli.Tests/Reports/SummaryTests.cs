using System.Text.Json.Nodes;

namespace EfxPo.Cli.Tests.Reports;

public sealed class SummaryTests
{
    [Fact]
    public async Task Lines_CapsThatLeaveGoodsOver_SayWhatAndWho()
    {
        string shown = (await SolveAsync(Teams.Table, "--supply 9,5 --cap 4")).Answer();

        Assert.Equal(3, shown.Split("  at cap\n").Length - 1);
        Assert.EndsWith(
            """
            Shared 7 × k80 + 5 × v100 among 3 agents: EF1 and Pareto optimal, given their caps.
            EF1 means that any envy ends once the right one good is dropped from the other's bundle.
            Left over: 2 × k80, which nobody both values and has room for.
            At a cap: 3 agents ("Zoë", "Bob", "Cy").

            """,
            shown);
    }

    [Fact]
    public async Task Lines_Chores_AreCalledSo() => Assert.EndsWith(
        "Shared 9 × k80 + 5 × v100 as chores among 3 agents: complete, EFX and Pareto optimal.\n",
        (await SolveAsync(Teams.Table, "--supply 9,5 --chores")).Answer());

    [Fact]
    public async Task Lines_BesideCsv_AreNotesUnlessTheTableIsPlain()
    {
        Assert.Contains("note: Left over: 2 × k80", (await Invocation.SolveAsync(Teams.Table, "--cap 4")).Errors);
        Assert.Empty((await Invocation.SolveAsync(Teams.Table)).Errors);
    }

    [Fact]
    public async Task Json_UnderCaps_HasTheSameFacts()
    {
        JsonNode json = JsonNode.Parse((await SolveAsync(Teams.Quotas, $"{Teams.QuotaOptions} --format json")).Answer())!;

        Assert.Equal(("EF1", false, 0), ((string?)json["guarantee"], (bool)json["chores"]!, (int)json["leftOver"]!["first"]!));
        Assert.Equal([true, false, true], json["agents"]!.AsArray().Select(agent => (bool)agent!["atCap"]!));
    }

    [Fact]
    public async Task Chart_AsManySegmentsAsRows_StaysShort()
    {
        string table = "team,a,b,max\n" + string.Concat(Enumerable.Range(1, 20_000).Select(row => $"t{row},1,{row},{row}\n"));

        Printed printed = await SolveAsync(table, "--supply 999999999,0 --cap-column max");

        Assert.Equal(16, printed.Lines.Count(line => line.StartsWith("  1 agent ", StringComparison.Ordinal)));
        Assert.Contains("  … and 19984 more, none held by more agents", printed.Lines);
        Assert.Equal("At a cap: 20000 agents (\"t1\", \"t2\", \"t3\", \"t4\", \"t5\", …).", printed.Lines[^1]);
    }

    private static Task<Printed> SolveAsync(string table, string options) =>
        new Invocation($"solve t.csv {options}") { Files = { ["t.csv"] = Invocation.Utf8(table) } }.RunAsync();
}
