using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests;

/// <summary>Five organisers' jobs, each from the table to an answer that <c>verify</c> accepts.</summary>
public sealed class JobsTests
{
    private const string Rota = "--chores --weight-column FTE";
    private const string Gpus = "three-gpus.csv --supply A100=24,H100=12,L4=20 --weight-column quota";
    private const string Boxes = "households.csv --supply 20,15 --weight-column people";

    private static readonly string RotaWithBans = System.Text.Encoding.UTF8.GetString(Sample("rota.csv")).Replace("1000", "no");

    [Fact]
    public async Task Estate_GivesOneOfEach()
    {
        Assert.All((await AcceptedAsync("heirs.csv --supply 3,3")).Totals().Values, share => Assert.Equal([1, 1], share));
        Assert.StartsWith("Nobody would swap.\n", (await OnSampleAsync("divide heirs.csv --supply 3")).Answer());
    }

    [Fact]
    public async Task Estate_BySolve_KeepsItsAnswerAndPointsToDivide()
    {
        Printed printed = await OnSampleAsync("solve heirs.csv --supply 3,3 --format csv");

        Assert.Equal("heir,rings,paintings\nAnna,3,0\nBen,0,2\nCara,0,1\n", printed.Answer());
        Assert.Contains("nobody would swap (envy-free). To get it, use efxpo divide.", printed.Errors);
    }

    [Theory]
    [InlineData("solve", "168,96")]
    [InlineData("divide", "168,96")]
    [InlineData("divide", "14,4")]
    [InlineData("divide", "168,2")]
    public async Task Rota_HugeCost_GetsANoteExactlyIfItIsBorne(string command, string supply)
    {
        Printed printed = await OnSampleAsync($"{command} rota.csv --supply {supply} {Rota} --format csv");

        bool isBorne = printed.Totals()["Farah"][0] + printed.Totals()["Gus"][0] > 0;
        Assert.True(isBorne || supply != "168,2");
        Assert.Equal(isBorne, printed.Errors.Contains("For a ban, write \"no\"", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Rota_Bans_AreKept()
    {
        Printed printed = await DivideAsync(RotaWithBans, $"--supply 168,96 {Rota} --format csv");

        Assert.Equal((0, 0), (printed.Totals()["Farah"][0], printed.Totals()["Gus"][0]));
        Assert.Contains("Accepted", (await VerifyAsync(RotaWithBans, printed.Output, $"--supply 168,96 {Rota}")).Answer());
    }

    [Fact]
    public async Task Rota_TwelveWeeks_EvensOutTheTotals()
    {
        const string Week = $"--supply 14,4 {Rota} --cap 3";
        Printed plan = await DivideAsync(RotaWithBans, $"{Week} --rounds 12 --format csv");

        // Ivo has the costs of Eli and 0.8 of the hours. Twelve equal weeks would give them 24 each, or 24 and 12.
        Assert.InRange(plan.Totals()["Ivo"].Sum() - (0.8 * plan.Totals()["Eli"].Sum()), -2, 2);
        Assert.All(plan.Lines[1..], line => Assert.InRange(line.Split(',')[2..].Sum(int.Parse), 0, 3));
        Assert.Contains("Accepted: each of the 12 rounds", (await VerifyAsync(RotaWithBans, plan.Output, Week)).Answer());
    }

    [Fact]
    public async Task Gpus_WithQuotaAndMinimum_AreAllGivenOut()
    {
        Dictionary<string, int[]> shares = (await AcceptedAsync($"{Gpus} --minimum-column minimum")).Totals();

        Assert.Equal([24, 12, 20], Enumerable.Range(0, 3).Select(kind => shares.Values.Sum(share => share[kind])));
        Assert.All(shares.Values.Zip([8, 6, 6, 4, 4]), team => Assert.True(team.First.Sum() >= team.Second));
    }

    [Fact]
    public async Task Gpus_WithWhatTheyHaveAsMinimums_NobodyGivesOneBack()
    {
        int[] current = [8, 4, 6, 6, 3, 4, 4, 2, 8, 4, 2, 1, 2, 1, 1];

        Printed printed = await AcceptedAsync($"{Gpus} --minimum-column none --minimum-columns 7,8,9");

        Assert.All(printed.Totals().Values.SelectMany(share => share).Zip(current), cell => Assert.True(cell.First >= cell.Second));
    }

    [Fact]
    public async Task FoodBank_EqualHouseholds_HaveEqualChances()
    {
        // 35 boxes for 40 households: five of the eight of one person go without.
        List<string> missed = [];
        for (int seed = 1; seed <= 80; seed++)
        {
            missed.AddRange(Without(await OnSampleAsync($"divide {Boxes} --lottery {seed} --format csv")));
        }

        Assert.Equal(["H03", "H10", "H17", "H19", "H29", "H32", "H37", "H40"], missed.Distinct().Order());
        Assert.All(missed.CountBy(name => name), household => Assert.InRange(household.Value, 36, 64));
    }

    [Fact]
    public async Task FoodBank_NextWeek_ServesThoseWhoMissed()
    {
        Printed first = await AcceptedAsync($"{Boxes} --lottery 1");

        Printed second = await OnSampleAsync($"divide {Boxes} --lottery 2 --history h.csv --format csv", ("h.csv", first.Output));

        Assert.Equal(5, Without(first).Length);
        Assert.Empty(Without(first).Intersect(Without(second)));
    }

    [Fact]
    public async Task Seats_GoToTheFirstTwoOfTheDraw_AndTheThirdWaits()
    {
        string[] names = ["Ada", "Ben", "Cleo"];
        int adaSeated = 0;
        for (ulong seed = 1; seed <= 60; seed++)
        {
            Printed printed = await AcceptedAsync($"seats.csv --supply 1,1 --cap 1 --lottery {seed}");

            string last = names[Enumerable.Range(0, 3).MaxBy(row => Ticket(seed, row))];
            Assert.Equal([last], Without(printed));
            Assert.Contains($"Waiting list: In the order of the draw: 1. \"{last}\".", printed.Errors);
            adaSeated += last == "Ada" ? 0 : 1;
        }

        Assert.InRange(adaSeated, 30, 50);
    }

    [Theory]
    [InlineData("big-weight.csv --supply 11,0 --weight-column weight", "\"big\" has 90% of the weight and gets 1 of the 11 items")]
    [InlineData("part-time.csv --supply 3,0 --chores --weight-column fte", "\"Cleo\" has 4.8% and takes 1")]
    public async Task Weights_ThatOneRoundCannotFollow_GetANoteAndEvenOutOverRounds(string question, string told)
    {
        string notes = (await OnSampleAsync($"divide {question}")).Errors;
        Printed plan = await OnSampleAsync($"divide {question} --rounds 10 --format csv");

        Assert.All([told, "(EF1) forces this", "history evens it out"], part => Assert.Contains(part, notes));
        Assert.DoesNotContain("forces this", plan.Errors);
        Assert.True(plan.Totals().Values.Max(share => share[0]) >= 7 * plan.Totals().Values.Min(share => share[0]));
    }

    private static string[] Without(Printed printed) => [.. printed.Totals().Where(row => row.Value.Sum() == 0).Select(row => row.Key)];

    /// <summary>Output row + 1 of SplitMix64, as the manual tells anyone to repeat the draw.</summary>
    private static ulong Ticket(ulong seed, int row)
    {
        unchecked
        {
            ulong z = seed + (((ulong)row + 1) * 0x9E3779B97F4A7C15);
            z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
            z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
            return z ^ (z >> 31);
        }
    }

    private static async Task<Printed> AcceptedAsync(string question)
    {
        Printed printed = await OnSampleAsync($"divide {question} --format csv");
        Assert.Contains("Accepted", (await OnSampleAsync($"verify {question} plan.csv", ("plan.csv", printed.Answer()))).Answer());
        return printed;
    }
}
