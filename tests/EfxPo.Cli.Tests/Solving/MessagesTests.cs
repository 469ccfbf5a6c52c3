using System.Globalization;
using EfxPo.Testing;
using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests.Solving;

public sealed class MessagesTests
{
    // With one of each good, whoever is keener on the second gets it. On a tie that would be Bob.
    [Theory]
    [InlineData("18446744073709551614,18446744073709551615", "1,1")]
    [InlineData("9007199254740992,9007199254740993", "0.5,0.5")]
    [InlineData("1,1.0000000000000000001", "0.1,0.1")]
    [InlineData("1e-30,3.000000000000001e-30", "10%,0.3")]
    [InlineData("1e-300,1e300", "18446744073709551615,18446744073709551615")]
    public async Task Instance_RatiosThatRoundingWouldTie_StayApart(string ann, string bob) =>
        Assert.Equal("name,a,b\nAnn,0,1\nBob,1,0\n", (await SolveAsync($"name,a,b\nAnn,{ann}\nBob,{bob}\n", "--supply 1,1")).Answer());

    [Theory]
    [InlineData("0.1,0.3", "1,3")]
    [InlineData("1,3", "0.10000000000000001,0.29999999999999999")]
    public async Task Instance_EqualRatios_StayTied(string ann, string bob) =>
        Assert.Equal("name,a,b\nAnn,1,0\nBob,0,1\n", (await SolveAsync($"name,a,b\nAnn,{ann}\nBob,{bob}\n", "--supply 1,1")).Answer());

    [Theory]
    [InlineData("Ann,1,9007199254740993\nBob,1e-30,1", "\"9007199254740993\" has more digits", "line 3")]
    [InlineData("Ann,1,1e-350", "\"1e-350\" is out of range", "unit")]
    public async Task Instance_NeitherIntegersNorDoubles_NamesTheCell(string rows, string problem, string detail) =>
        (await SolveAsync($"name,a,b\n{rows}\n")).AssertRefused($"line 2, column \"b\": {problem}", detail);

    [Fact]
    public async Task Instance_AnyCase_GetsTheLibrarysAnswerAndPassesVerify()
    {
        foreach (Case sample in Cases.Any(mostRows: 12).Seeded(150).Concat(Cases.Cohorts.Seeded(50)))
        {
            string table = "name,a,b,n\n" + string.Concat(Enumerable.Range(0, sample.Rows)
                .Select(row => $"{row},{sample.First[row]},{sample.Second[row]},{sample.Counts?[row] ?? 1}\n"));
            string options = $"--supply {sample.Supply.First},{sample.Supply.Second} --count-column n";

            Printed solved = await SolveAsync(table, options);

            string csv = solved.Answer();
            IEnumerable<Share> shares = solved.Lines.Skip(1)
                .Select(line => line.Split(',').Select(cell => ulong.Parse(cell, CultureInfo.InvariantCulture)).ToArray())
                .Select(cells => new Share((int)cells[0], new Bundle(cells[1], cells[2]), cells[3]));
            Assert.Equal(Share.ListOf(sample.Solve()).OrderBy(share => share.Row), shares.Where(share => share.Count > 0));
            Assert.Contains("Accepted", (await VerifyAsync(table, csv, options)).Answer());
        }
    }
}
