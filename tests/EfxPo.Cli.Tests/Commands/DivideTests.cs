using System.Text.Json.Nodes;
using EfxPo.Cli.Terminals;
using EfxPo.Tables.Remarks;
using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests.Commands;

public sealed class DivideTests
{
    private const string Table = "who,a,b,c\nAnn,3,1,no\nBob,1,2,2\n";

    [Fact]
    public async Task Json_HasTheDocumentedShape() => Assert.Equal(
        """{"kinds":["a","b","c"],"supply":[1,1,0],"agents":[{"name":"Ann","copies":[1,0,0]},{"name":"Bob","copies":[0,1,0]}]"""
            + ""","leftOver":[0,0,0],"guarantee":"envy-free"}""",
        JsonNode.Parse((await DivideAsync(Table, "--supply 1,1,0 --format json")).Answer())!.ToJsonString());

    [Fact]
    public async Task Json_OfRounds_NumbersThemAndHasTheWeakestGuarantee()
    {
        JsonNode json = JsonNode.Parse((await DivideAsync("who,a,b\nAnn,1,0\nBob,1,0\n", "--supply 1 --rounds 2 --format json")).Answer())!;

        Assert.Equal([1, 1, 2, 2], json["agents"]!.AsArray().Select(agent => (int)agent!["round"]!));
        Assert.Equal(("balanced", "[0,2]"), ((string?)json["guarantee"], json["leftOver"]!.ToJsonString()));
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("json")]
    public async Task Rounds_AreWhatEachWouldGetFromTheFilesBeforeIt(string format)
    {
        const string Week = "divide rota.csv --supply 5,3 --chores --weight-column FTE --lottery 4";
        string two = (await OnSampleAsync($"{Week} --rounds 2 --format {format}")).Answer();
        string third = (await OnSampleAsync($"{Week} --history two --format {format}", ("two", two))).Answer();

        Printed fourth = await OnSampleAsync($"{Week} --history two --history third --format csv", ("two", two), ("third", third));

        Printed plan = await OnSampleAsync($"{Week} --rounds 4 --format csv");
        Assert.Equal("round,nurse,night,weekend", plan.Lines[0]);
        Assert.Equal(plan.Lines[^9..], fourth.Lines[1..].Select(line => $"4,{line}"));
    }

    [Fact]
    public async Task Verify_AcceptsWhateverWasWritten()
    {
        string[] rules = ["", "--chores", "--weight-column w", "--cap-column most", "--chores --cap 9 --lottery 3", "--minimum 1", "--cap 1"];
        var random = new Random(1);
        for (int i = 0; i < 84; i++)
        {
            string[] kinds = [.. "abcd"[..random.Next(1, 5)].Select(kind => $"{kind}")];
            string Cell(int row, int kind) => row > 1 && kind > 0 && random.Next(5) == 0 ? "no" : $"{random.Next(1, 9)}.{random.Next(10)}";
            string table = $"who,{string.Join(',', kinds)},w,most\n" + string.Concat(Enumerable.Range(0, random.Next(2, 5)).Select(row =>
                $"t{row},{string.Join(',', kinds.Select((_, kind) => Cell(row, kind)))},1.{random.Next(9)},{random.Next(1, 5)}\n"));
            string options = $"--supply {string.Join(',', kinds.Select(kind => $"{kind}={random.Next(kind == "a" ? 4 : 0, 5)}"))} {rules[i % rules.Length]}";
            string plan = (await DivideAsync(table, $"{options} --format {(i % 2 == 0 ? "csv" : "json")} --explain t0 {(i % 3 == 0 ? "--rounds 3" : "")}")).Answer();

            Assert.Contains("Accepted", (await VerifyAsync(table, plan, $"{options} --divide")).Answer());
        }
    }

    [Theory]
    [InlineData("--supply 1,1,0 --minimums 0,0,1", "\"Ann\"", "\"c\"")]
    [InlineData("--supply 1 --rounds 0", "--rounds is \"0\"", "from 1 to 1000")]
    [InlineData("--supply 1 --history - --history -", "only one of the files", "standard input")]
    [InlineData("--supply 1 --history may.csv --history june.csv --history may.csv", "\"may.csv\" twice", "count twice")]
    [InlineData("--supply 18446744073709551615 --rounds 3", "over all rounds the copies of", "larger units")]
    public async Task Question_ThatCannotBeAnswered_IsRefusedByName(string options, string problem, string detail) =>
        (await DivideAsync(Table, options)).AssertRefused(problem, detail);

    [Theory]
    [InlineData("", "Nothing is wasted: nobody")]
    [InlineData("--rounds 2", "No round wastes anything: within it, nobody")]
    public async Task Optimality_IsClaimedOnlyOfOneRound(string rounds, string claim) =>
        Assert.Contains(claim, (await DivideAsync(Table, $"--supply 2 {rounds}")).Answer());

    [Theory]
    [InlineData("one-cap.csv --supply 3,3", "--cap-columns none,4")]
    [InlineData("chore-cap.csv --supply 3,3 --chores", "--cap-columns 4,none")]
    [InlineData("minimum.csv --supply 9,5", "--minimum-column min --cap-column max")]
    public async Task Advice_OnAColumnOfBounds_NamesFlagsThatKeepThem(string question, string flags)
    {
        (await OnSampleAsync($"divide {question}")).AssertRefused([.. flags.Split(' ').Where(word => word[0] == '-')]);

        Printed printed = await OnSampleAsync($"divide {question} {flags} --format csv");

        Assert.Contains("within the", (await OnSampleAsync($"verify {question} {flags} plan", ("plan", printed.Answer()))).Answer());
    }

    [Fact]
    public async Task Help_HasAFlagForEverySettingThatAdviceCanName()
    {
        string help = (await new Invocation("divide --help").RunAsync()).Answer();

        Assert.Equal([Setting.CountColumn], Enum.GetValues<Setting>().Where(setting => !help.Contains($"  {Flags.Of(setting)} ", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task Progress_OfLongWork_IsShownAndThenErased()
    {
        using var errors = new StringWriter();
        var terminal = new Terminal(Stream.Null, Stream.Null, errors, _ => null) { ErrorWidth = 80 };
        var shown = new TaskCompletionSource<int>();

        int answer = await ProgressLine.WhileAsync(terminal, () => shown.Task, () =>
        {
            shown.TrySetResult(7);
            return ("round 4 of 12", 0.25);
        }).WaitAsync(Patience, TestContext.Current.CancellationToken);

        Assert.Equal(7, answer);
        Assert.Matches("^(\r█{6}░{18}  25%  round 4 of 12  [0-9:]+)+\r +\r$", errors.ToString());
    }
}
