using EfxPo.Cli.Terminals;

namespace EfxPo.Cli.Tests.Reports;

public sealed class TableReportTests
{
    [Fact]
    public async Task Write_SmallTable_ShowsRowsAndChart() => Assert.Equal(
        """
        Nobody would swap.
        By their own numbers, everyone likes their share at least as much as any other (envy-free). Nothing is wasted: nobody can gain unless another loses (Pareto optimal).

        team  k80  v100
        ────  ───  ────
        Zoë     6     0
        Bob     0     3
        Cy      3     2

        How many have each share, of █ k80 ▒ v100:
          1  ██████████████████  6 × k80
          1  █████████▒▒▒▒▒▒     3 × k80 + 2 × v100
          1  ▒▒▒▒▒▒▒▒▒           3 × v100

        Given out: 9 × k80 + 5 × v100, in 3 shares.

        """,
        (await Solving(Teams.Table).RunAsync()).Answer());

    [Fact]
    public async Task Write_Rounds_ShowEachWithItsRunningTotals() => Assert.Contains(
        """
        who      a      b
        ───  ─────  ─────
        Round 1
        Ann  0 (0)  1 (1)
        Bob  1 (1)  0 (0)
        Cy   0 (0)  0 (0)

        Round 2
        Ann  0 (0)  1 (2)
        Bob  0 (1)  0 (0)
        Cy   1 (1)  0 (0)

        In these 2 rounds together:
        who  a  b  worth to them  if split evenly
        ───  ─  ─  ─────────────  ───────────────
        Ann  0  2              4            ≈1.67
        """,
        (await Invocation.DivideAsync("who,a,b\nAnn,0.5,2\nBob,1,0\nCy,1,0\n", "--supply 1 --rounds 2")).Answer());

    [Theory]
    [InlineData("")]
    [InlineData("--explain Zoë")]
    [InlineData("--format csv")]
    public async Task Write_MarkupAndControlCharacters_StayText(string options)
    {
        const string Name = "\"[red]\e[2J\n\u202e\u009b\"";
        Invocation run = Solving(Teams.Table.Replace("Bob", Name).Replace("v100", "[/]\a"), options) with { OutputWidth = 200 };
        run.Environment["NO_COLOR"] = "1";

        string shown = (await run.RunAsync()).Answer();

        Assert.Contains(@"[red]\u001b[2J\n\u202e\u009b", shown);
        Assert.Contains(@"[/]\u0007", shown);
        Assert.DoesNotContain(shown, c => char.IsControl(c) && c != '\n');
    }

    [Fact]
    public async Task Write_OnAScreen_HasColour() =>
        Assert.Contains('\e', (await (Solving(Teams.Table) with { OutputWidth = 80 }).RunAsync()).Answer());

    [Theory]
    [InlineData(30, "")]
    [InlineData(45, "")]
    [InlineData(30, "--explain Cy")]
    public async Task Write_NarrowScreen_FitsEveryLine(int width, string options)
    {
        string table = Teams.Table.Replace("Bob", "東京大学の計算機科学の研究室 (batch size 128)").Replace("v100", "Tesla V100 with 32 GB");
        Invocation run = Solving(table, options) with { OutputWidth = width };
        run.Environment["TERM"] = "dumb";

        Printed printed = await run.RunAsync();

        Assert.Contains("128)", printed.Answer());
        Assert.All(printed.Lines, line => Assert.InRange(ScreenText.Width(line), 0, width));
    }

    [Fact]
    public async Task Write_LongTable_IsCutOnAScreenOnly()
    {
        string table = "team,a,b\n" + string.Concat(Enumerable.Range(1, 1500).Select(row => $"t{row},{row},7\n"));

        Assert.Contains("… and 1480 more rows", (await (Solving(table) with { OutputWidth = 80 }).RunAsync()).Answer());
        Assert.Equal(1500, (await Solving(table).RunAsync()).Lines.Count(line => line is ['t', >= '1' and <= '9', ..]));
    }

    private static Invocation Solving(string table, string options = "") =>
        new($"solve t.csv --supply 9,5 {options}") { Files = { ["t.csv"] = Invocation.Utf8(table) } };
}
