using CsCheck;
using EfxPo.AnyKinds.Exchanging;
using EfxPo.AnyKinds.Problems;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.Tests.AnyKinds.Exchanging;

public class ExchangeTests
{
    private static WorkMeter Work => new(WorkMeter.DefaultLimit, default);

    [Fact]
    public void Run_SmallProblems_GivesWhatThePlainExchangeGives() =>
        Gen.Select(ProblemCases.Any(6, 4).WithHistory(), Gen.Int[0, 3]).ForAll(700, sample => AssertPlain(sample.Item1, sample.Item2 == 0));

    [Fact]
    public void Run_MoreAgentsThanOneBlock_GivesWhatThePlainExchangeGives() =>
        ProblemCases.Of(200, 3, Gen.ULong[0, 60]).Where(problem => problem.Rows > 64 && problem.Doubles.Length == 0)
            .ForAll(8, problem => AssertPlain(problem, oneEach: false));

    [Theory]
    [InlineData(new ulong[] { 2, 0, 0, 2 }, false, null)]
    [InlineData(new ulong[] { 2, 0, 0, 1 }, false, "add up")]
    [InlineData(new ulong[] { 1, 1, 1, 1 }, false, "best buy")]
    [InlineData(new ulong[] { 0, 0, 2, 2 }, false, "above an agent")]
    [InlineData(new ulong[] { 1, 0, 0, 1 }, true, null)]
    [InlineData(new ulong[] { 2, 0, 0, 1 }, true, "more than one")]
    [InlineData(new ulong[] { 1, 0, 0, 0 }, true, "one more agent")]
    public void FindFault_AnyAnswer_NamesWhatIsWrong(ulong[] copies, bool oneEach, string? fault)
    {
        var economy = new Economy(new Problem([2, 2], [2, 1, 1, 1]));
        var terms = new ExchangeTerms(economy, economy.Supply, oneEach);

        string? found = ExchangeCheck.FindFault(terms, new Prices(terms, Work), copies, Work);

        Assert.Equal(fault is null, found is null);
        Assert.Contains(fault ?? "", found ?? "");
    }

    [Fact]
    public void FindFault_OneEachWithADearKindLeft_SaysSo()
    {
        var economy = new Economy(new Problem([1, 1], [1, 2]));
        var terms = new ExchangeTerms(economy, economy.Supply, oneEach: true);

        Assert.Contains("cheapest", ExchangeCheck.FindFault(terms, new Prices(terms, Work, [1, 2]), [1, 0], Work));
    }

    private static void AssertPlain(ProblemCase problem, bool oneEach)
    {
        var economy = new Economy(problem.ToProblem());
        int[] agents = [.. Enumerable.Range(0, economy.Agents)];
        ulong[] supply = [.. problem.Supply.Select((copies, kind) => economy.AreChores && agents.Any(agent => economy.Values.IsZero(agent, kind)) ? 0 : copies)];
        Integer[]? headStarts = problem.History is { } history ? [.. agents.Select(agent => economy.Worth(agent, economy.BundleOf(history, agent)))] : null;
        var terms = new ExchangeTerms(economy, supply, oneEach && !economy.AreChores) { HeadStarts = headStarts };
        if (economy.AreChores && headStarts is not null)
        {
            Fraction[] anchors = Anchor.Find(terms with { HeadStarts = null }, [.. supply.Select(copies => copies == 0)], Work).SquaredRates;
            terms = terms with { SquaredAnchors = anchors };
        }

        Assert.Equal(new PlainExchange(terms).Run(), Exchange.Run(terms, new Prices(terms, Work), Work));
    }
}
