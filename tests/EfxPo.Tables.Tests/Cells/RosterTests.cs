namespace EfxPo.Tables.Tests.Cells;

public sealed class RosterTests
{
    [Theory]
    [InlineData("Zo\u00eb", "Zoe\u0308")]
    [InlineData("Vi\u1ec7t", "Vie\u0302\u0323t")]
    [InlineData("\u0439", "\u0438\u0306")]
    [InlineData("\u304c", "\u304b\u3099")]
    [InlineData("\ud55c", "\u1112\u1161\u11ab")]
    [InlineData("\u212b", "\u00c5")]
    public void New_TwoSpellingsOfAName_AreOneNameTwice(string one, string other)
    {
        Assert.Contains("is also on line 2", Read.Of($"name,a,b / {one},1,2 / {other},2,1").Refusal);
        Assert.Equal(1, Read.Of($"name,a,b / x,1,2 / {one},2,1").Table.Names.Find(other));
    }

    [Theory]
    [InlineData("Ann Lee", "Ann  Lee", true)]
    [InlineData("Ann Lee", "Ann\u00a0Lee", true)]
    [InlineData("Émile", "émile", true)]
    [InlineData("Zoë", "Zoe", false)]
    public void New_NamesThatAreAlike_AreNotedAndKeptApart(string one, string other, bool isNoted)
    {
        var read = Read.Of($"name,a,b / {one},1,2 / {other},2,1");

        read.AssertGives($"{one}=1:2 {other}=2:1", isNoted ? "only in letter case or spaces" : "");
        Assert.Equal((0, 1), (read.Table.Names.Find(one), read.Table.Names.Find(other)));
    }

    [Fact]
    public void New_MoreTextThanABlockHolds_KeepsEveryName()
    {
        string[] names = [.. Enumerable.Range(0, 70_000).Select(row => $"n{row}{new string('x', row * 7 % 61)}")];

        AgentTable table = Read.Of("a,name,b\n" + string.Concat(names.Select((name, row) => $"0.{row},{name},2\n"))).Table;

        Assert.Equal(names, Enumerable.Range(0, table.Rows).Select(row => table.Names[row]));
        Assert.Equal(69_999, table.Names.Find(names[^1]));
    }
}
