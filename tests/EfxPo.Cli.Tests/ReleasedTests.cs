using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests;

/// <summary>Version 0.1 of the tool wrote plain.* and split.*, and 0.2 the other answers. They are never to be written anew.</summary>
public sealed class ReleasedTests
{
    private const string Question = "table.csv --supply 9,5 --columns k80,v100";

    public static MatrixTheoryData<string, string> Answers { get; } = new(["plain", "split", "rules", "chores", "cohorts"], ["csv", "json"]);

    [Theory]
    [MemberData(nameof(Answers))]
    public async Task Solve_WritesTheSameBytes(string name, string format) => Assert.Equal(
        Stored($"{name}.{format}"), Utf8((await RunAsync($"solve {Question} {OptionsOf(name)} --format {format}")).Answer()));

    [Theory]
    [MemberData(nameof(Answers))]
    public async Task Verify_AcceptsThem(string name, string format) =>
        Assert.Contains("Accepted", (await RunAsync($"verify {Question} {name}.{format} {OptionsOf(name)}")).Answer());

    // In these, 007 got nothing, and the others 3 or more.
    [Theory]
    [InlineData("rules.csv")]
    [InlineData("rules.json")]
    public async Task Divide_TakesThemAsHistory(string file) => Assert.Contains(
        "007,0,1",
        (await RunAsync($"divide table.csv --supply k80=0,v100=1 --history {file} --weight-column none --cap-column none --format csv")).Lines);

    private static string OptionsOf(string name) => name switch
    {
        "rules" => "--weight-column quota --cap-column max --caps none,3 --lottery 7",
        "split" => "--count-column size",
        "chores" => "--chores",
        "cohorts" => "--count-column size --caps 0,none",
        _ => "",
    };

    private static byte[] Stored(string name) => File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Released", name));

    private static Task<Printed> RunAsync(string arguments)
    {
        var run = new Invocation(arguments);
        foreach (string name in arguments.Split(' ').Where(word => Path.GetExtension(word) is ".csv" or ".json"))
        {
            run.Files[name] = Stored(name);
        }

        return run.RunAsync();
    }
}
