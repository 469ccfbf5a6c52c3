using System.Text.RegularExpressions;
using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests;

/// <summary>The jobs of docs/jobs.md, with that page's tables and options, through a real server.</summary>
public sealed partial class BoundedJobsTests(RunningServer server) : IClassFixture<RunningServer>
{
    private static readonly string Page = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "docs", "jobs.md"));

    [GeneratedRegex(@"^\$ (cat (?<name>\S+)\n(?<table>[^$]+)\$ )?efxpo divide (?<path>\S+) (?<options>.+?) --server \$URL\n(?<shown>[^`]*)", RegexOptions.Multiline)]
    private static partial Regex Job { get; }

    [Fact]
    public async Task Teams_GetTheirMinimumsAndCapsInEachOfTenRounds()
    {
        (int Least, int Most)[] bounds = [(8, 20), (6, 16), (4, 12), (4, 14), (6, 8)];

        int[][][] rounds = [.. (await RunAsync("teams.csv")).Chunk(5)];

        Assert.Equal(10, rounds.Length);
        Assert.All(rounds, round =>
        {
            Assert.All(round.Zip(bounds), team => Assert.InRange(team.First.Sum(), team.Second.Least, team.Second.Most));
            Assert.Equal([12, 24, 20], Totals(round));
        });
    }

    [Fact]
    public async Task Nurses_CoverTwelveWeeksWithinTheirCapsAndBans()
    {
        int[][][] weeks = [.. (await RunAsync("nurses.csv")).Chunk(9)];

        Assert.Equal(12, weeks.Length);
        Assert.All(weeks, week =>
        {
            Assert.All(week.Index(), nurse => Assert.InRange(nurse.Item.Sum(), 0, nurse.Index < 6 ? 3 : 2));
            Assert.All(week, shifts => Assert.True(shifts is [<= 2, <= 1, <= 1]));
            Assert.Equal((0, 0), (week[4][1], week[7][1]));
            Assert.Equal([7, 7, 4], Totals(week));
        });
    }

    [Fact]
    public async Task Students_GetFiveCoursesEach()
    {
        int[][] students = await RunAsync("enrolment.csv");

        Assert.Equal(200, students.Length);
        Assert.All(students, seats => Assert.Equal((5, 1), (seats.Sum(), seats.Max())));
        IEnumerable<int[]> ratings = File.ReadLines(Path.Combine(AppContext.BaseDirectory, "tables", "enrolment.csv")).Skip(1)
            .Select(line => Array.ConvertAll(line.Split(',')[1..], int.Parse));
        Assert.All(students.Zip(ratings), student =>
            Assert.True(100 * student.First.Zip(student.Second, (seats, rating) => seats * rating).Sum() >= 85 * student.Second.OrderDescending().Take(5).Sum()));
        Assert.All(Totals(students), seats => Assert.InRange(seats, 0, 55));
    }

    private static int[] Totals(int[][] bundles) => [.. bundles[0].Select((_, kind) => bundles.Sum(bundle => bundle[kind]))];

    private static string Squeezed(string text) => string.Join(' ', text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries));

    /// <summary>The bundles, once the job has printed what the page shows, and <c>verify</c> has accepted them.</summary>
    private async Task<int[][]> RunAsync(string name)
    {
        Match job = Job.Matches(Page).Single(match => match.Groups["path"].Value.EndsWith(name, StringComparison.Ordinal));
        byte[] table = job.Groups["table"].Success ? Utf8(job.Groups["table"].Value) : Sample(name);
        string options = $"{job.Groups["options"]} {server.Options}";
        Task<Printed> Run(string command, string answer = "") =>
            new Invocation(command) { Files = { [name] = table, ["answer.csv"] = Utf8(answer) } }.RunAsync();

        string printed = (await Run($"divide {name} {options}")).Answer();
        string pattern = string.Join(".*", job.Groups["shown"].Value.Split('…').Select(part => Regex.Escape(Squeezed(part))));
        Assert.True(Regex.IsMatch(Squeezed(printed), $"^{pattern}$"), printed);

        Printed csv = await Run($"divide {name} {options} --format csv");
        (await Run($"verify {name} answer.csv {Regex.Replace(options, @"--(rounds|lottery) \d+", "")}", csv.Answer())).Answer();
        int skipped = csv.Output.StartsWith("round,", StringComparison.Ordinal) ? 2 : 1;
        return [.. csv.Lines[1..].Select(line => Array.ConvertAll(line.Split(',')[skipped..], int.Parse))];
    }
}
