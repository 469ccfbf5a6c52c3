namespace EfxPo.Tests.Input;

public class TermsTests
{
    private static readonly Case Two = Case.Of(new Bundle(2, 2), [(1UL, 2UL), (2UL, 1UL)]);

    [Fact]
    public void Solve_BadTerms_AreRefusedByListAndRow()
    {
        static string Problem(Case instance) => Assert.Throws<ArgumentException>(instance.Solve).Message;

        Assert.StartsWith("Weights[1] is missing", Problem(Two with { Weights = [1] }));
        Assert.StartsWith("Weights[1] is 0", Problem(Two with { Weights = [1, 0] }));
        Assert.StartsWith("FirstCaps[1] is missing", Problem(Two with { FirstCaps = [1] }));
        Assert.StartsWith("first[2] is missing", Problem(Two with { SecondCaps = [1, 1, 1] }));
        Assert.StartsWith(
            "TotalCaps[1] is 3, but rules.Chores is set", Problem(Two with { TotalCaps = [Agents.NoCap, 3], Rules = new() { Chores = true } }));
        Assert.StartsWith("rules.Lottery and counts are both given", Problem(Two with { Counts = [1, 1], Rules = new() { Lottery = 1 } }));
    }
}
