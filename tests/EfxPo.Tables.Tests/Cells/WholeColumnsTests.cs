namespace EfxPo.Tables.Tests.Cells;

public sealed class WholeColumnsTests
{
    [Theory]
    [InlineData("0,8", "1,25", 80, 125, "0.8")]
    [InlineData("200", "100", 200, 100, "200")]
    [InlineData("50%", "1", 5, 10, "0.5")]
    [InlineData("0.3333333333333333", "2", 3333333333333333, 20000000000000000, "0.3333333333333333")]
    public void Weights_Decimals_AreScaledExactly(string ann, string bob, ulong first, ulong second, string written)
    {
        AgentTable table = Read.Of($"name;a;b;w / Ann;1;2;{ann} / Bob;2;1;{bob}", "WeightColumn=w").Table;

        Assert.Equal([first, second], table.Weights!);
        Assert.Equal(written, table.WeightOf(0).ToString());
    }

    [Fact]
    public void Weights_Zero_LeavesTheRowOutAndTheOthersTheirNumbers() =>
        Read.Of("a,b,w / 1,2,1 / ,,0.0 / 3,4,2", "WeightColumn=w").AssertGives("1=1:2 3=3:4", "line 3, column \"w\": a weight of 0 leaves out \"2\"");

    [Theory]
    [InlineData("100", "\"100\" stands among percentages")]
    [InlineData("1", "")]
    public void Weights_BareNumberAmongPercentages_IsNotedIfLarge(string bob, string note) =>
        Read.Of($"name,a,b,w / Ann,1,2,80% / Bob,2,1,{bob}", "WeightColumn=w").AssertGives("Ann=1:2 Bob=2:1", note);

    [Fact]
    public void Caps_EmptyCell_IsNoCapAndTheLowerOfTwoHolds()
    {
        AgentTable table = Read.Of("name,a,b,x,y / Ann,1,2,,0 / Bob,2,1,7,unlimited", "CapColumns=x,y Caps=none,3").Table;

        Assert.Equal([Problem.NoCap, 0, 7, 3], table.Caps.OfEach!);
        Assert.Null(table.Caps.InAll);
    }

    [Theory]
    [InlineData("WeightColumn=x", "1", "", "line 3, column \"x\": the weight is empty")]
    [InlineData("WeightColumn=x", "1", "-1", "is negative")]
    [InlineData("WeightColumn=x", "0", "0", "every weight is 0")]
    [InlineData("WeightColumn=x", "1e-10", "1e10", "once all weights are made whole")]
    [InlineData("CapColumn=x", "1", "1.5", "must be a whole number")]
    [InlineData("CapColumn=x", "1", "-", "could be a cap of 0 or no cap")]
    [InlineData("CapColumn=x", "1", "n/a", "leave the cell empty for no cap")]
    [InlineData("CountColumn=x", "2k", "3k", "\"2k\" must be a bare whole number")]
    [InlineData("CapColumn=x WeightColumn=x", "1", "1", "asked for twice")]
    public void Read_Unusable_NamesTheCell(string settings, string ann, string bob, string refusal) =>
        Assert.Contains(refusal, Read.Of($"name,a,b,x / Ann,1,2,{ann} / Bob,2,1,{bob}", settings).Refusal);
}
