namespace EfxPo.Tests.AnyKinds.Bargaining;

public class ShortfallTests
{
    private const ulong None = Problem.NoCap;

    private static readonly ProblemCase Goods = new([4, 6], [1, 2, 2, 1, 3, 0]);
    private static readonly ProblemCase Rota = new([3, 14], [1, 2, 2, 1, 3, 3]) { Rules = new() { Chores = true } };

    [Fact]
    public void Divide_TooLittleRoomForOneChore_NamesIt() => AssertRefused(
        Rota with { Caps = [None, 0, None, None, None, None], TotalCaps = [9, 6, 6] },
        "14 of kind 1 must be covered, but those who can do it have room for 12: make room for 2 more, or lower the supply");

    [Fact]
    public void Divide_RoomTakenByAMinimum_IsNoRoom() => AssertRefused(
        Rota with { Caps = [None, 0, None, None, None, None], TotalCaps = [9, 7, 7], Minimums = [0, 0, 1, 0, 0, 0] },
        "14 of kind 1 must be covered, but those who can do it have room for 13: make room for 1 more, or lower the supply");

    [Fact]
    public void Divide_TooLittleRoomInAll_CountsAllChores() => AssertRefused(
        Rota with { TotalCaps = [5, 5, 4] },
        "17 chores must be covered, but the caps leave room for 14: make room for 3 more, or lower the supply");

    [Fact]
    public void Divide_MinimumsAboveOneSupply_NamesTheirRowsWhateverTheLottery() => Assert.All<ulong>([0, 1, 2, 3], seed => AssertRefused(
        Goods with { Minimums = [3, 0, 0, 0, 2, 0], Rules = new() { Lottery = seed } },
        "the minimums of row 0 and row 2 need 5 of kind 0, but the supply is 4: lower them by 1, or add to the supply"));

    [Fact]
    public void Divide_TotalMinimumsAboveTheSupply_AddsThemUp() => AssertRefused(
        Goods with { TotalMinimums = [5, 5, 3] },
        "the minimums need 13 in all, but the supply is 10: lower them by 3, or add to the supply");

    [Fact]
    public void Divide_ATotalThatOnlyOneKindCanFill_SaysSo() => AssertRefused(
        Goods with { TotalMinimums = [0, 0, 5] },
        "the minimums of row 2 need 5 of kind 0, since nothing else can fill their totals, but the supply is 4: lower them by 1, or add to the supply");

    [Fact]
    public void Divide_ManyRowsAtFault_NamesAFew() => AssertRefused(
        new ProblemCase([3], [.. Enumerable.Repeat(1UL, 10)]) { Minimums = [0, .. Enumerable.Repeat(1UL, 9)] },
        "the minimums of row 1, row 2, row 3, row 4, row 5, row 6 and 3 more rows need 9 of kind 0, but the supply is 3: lower them by 6, or add to the supply");

    [Fact]
    public void Divide_ARowThatContradictsItself_NamesIt()
    {
        AssertRefused(
            Goods with { Minimums = [0, 0, 2, 2, 0, 0], TotalCaps = [None, 3, None] },
            "the minimums of row 1 add up to 4, but its total cap is 3");
        AssertRefused(
            Goods with { Caps = [None, None, None, None, 2, None], TotalMinimums = [0, 0, 3] },
            "row 2 has a total minimum of 3, but its caps leave room for 2 of the goods that it values");
        AssertRefused(
            Goods with { Minimums = [0, 0, 0, 0, 0, 2], TotalMinimums = [0, 0, 3], TotalCaps = [None, None, 4] },
            "row 2 needs 3 for its total minimum, and 2 more of goods that are worth 0 to it, but its total cap is 4");
    }

    private static void AssertRefused(ProblemCase problem, string message) =>
        Assert.Equal(message, Assert.Throws<ArgumentException>(problem.Divide).Message);
}
