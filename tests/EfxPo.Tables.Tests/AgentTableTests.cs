using System.Text;
using EfxPo.Tables.Layout;

namespace EfxPo.Tables.Tests;

/// <summary>Tables of any number of kinds.</summary>
public sealed class AgentTableTests
{
    private const string Three = "name,a,b,c / Ann,5,1,2 / Bob,2,4,3";
    private const string Agents = "Ann=5:1:2 Bob=2:4:3";

    [Theory]
    [InlineData("Supply=7,8,9", "name,a,b,c", "7,8,9")]
    [InlineData("Supply=4", "name,a,b,c", "4,4,4")]
    [InlineData("Supply=C=9, a = 7,b=8", "name,a,b,c", "7,8,9")]
    [InlineData("Supply=c=9,a=7", "name,a,c", "7,9")]
    [InlineData("Supply=b=8", "name,b", "8")]
    [InlineData("Supply=9,7 Columns=c,a", "name,c,a", "9,7")]
    [InlineData("Supply=z=9,b=8,x=7 Goods=x,,z", "name,x,b,z", "7,8,9")]
    public void Supply_ByNameInOrderOrOneForAll_PicksTheKinds(string settings, string headings, string supply)
    {
        var read = Read.ToDivide(Three, settings);

        Assert.Equal((headings, supply), (read.Headings, string.Join(',', read.Table.RequireSupply())));
    }

    [Theory]
    [InlineData("name,a,b / Ann,5,1 / Bob,2,4 / Left,9,5.0", "SupplyRow=left", "9,5")]
    [InlineData("name,a,b,w / Left,9,5, / Ann,5,1,1 / Bob,2,4,2", "SupplyRow=Left WeightColumn=w", "9,5")]
    [InlineData("name,a,b / Ann,5,1 / Bob,2,4 / Left,9,5", "SupplyRow=Left Supply=1,2", "1,2")]
    [InlineData("item,count,Ann,Bob / a,9,5,2 / b,5,1,4", "KindsIn=rows SupplyRow=count", "9,5")]
    [InlineData("thing,Ann,Bob / a,5,2 / c,7,7 / b,1,4", "Supply=b=5,a=9", "9,5")]
    public void Supply_FromARowOrOfRows_LeavesTheAgents(string table, string settings, string supply)
    {
        var read = Read.ToDivide(table, settings);

        Assert.Equal(("Ann=5:1 Bob=2:4", supply), (read.Agents, string.Join(',', read.Table.RequireSupply())));
    }

    [Theory]
    [InlineData(Three, "", Agents, "")]
    [InlineData("name,a / Ann,5 / Bob,2", "", "Ann=5 Bob=2", "")]
    [InlineData("Plan / who,a / Ann,5 / Bob,2", "Supply=3", "Ann=5 Bob=2", "the table starts here")]
    [InlineData("Ann,5 / Bob,2", "", "Ann=5 Bob=2", "read as data")]
    [InlineData("Ann,5,1,2 / Bob,2,4,3", "", Agents, "read as data")]
    [InlineData("a,b,c / 5,1,2 / 2,4,3", "", "1=5:1:2 2=2:4:3", "")]
    [InlineData("id,name,a,b,c,remark / 7,Ann,5,1,2, / 9,Bob,2,4,3,late", "", Agents, "holds ids")]
    [InlineData("nurse,x,y,no / Ann,5,1,2 / Bob,2,4,3", "", Agents, "")]
    [InlineData("name,a,b,c / Ann,no,Never,2 / Bob,X,can’t,3 / Cy,1,1,no", "", "Ann=no:no:2 Bob=no:no:3 Cy=1:1:no", "an x is read as a ban")]
    [InlineData("name,a,b,news / Ann,5,no,no / Bob,2,4,no", "", "Ann=5:no Bob=2:4", "only columns")]
    [InlineData("name,a,b,c / Ann,,,2 / Bob,,4, / Cy,1,,", "Blanks=zero", "Ann=0:0:2 Bob=0:4:0 Cy=1:0:0", "")]
    [InlineData("name,a,b,c / Ann,1st,3rd,2nd / Bob,no,1st,", "Values=ranks Blanks=zero", "Ann=3:1:2 Bob=no:3:0", "value of 3")]
    [InlineData("name,a,b,c / Ann,1,3,2 / Bob,2,1,3", "Values=ranks Chores=", "Ann=1:3:2 Bob=2:1:3", "")]
    [InlineData("name,a,b,c / Ann,1,3,2 / Bob,2,1,3 / Cy,3,2,1", "", "Ann=1:3:2 Bob=2:1:3 Cy=3:2:1", "Values ranks if 1 is the best")]
    [InlineData("name,a,b / Ann,0.3,0.7 / Bob,6,14", "Values=times", "Ann=2.333333333:1 Bob=2.333333333:1", "speed")]
    [InlineData("name,A (img/s),B (img/s) / Ann,5,1 / Bob,2,4", "", "Ann=5:1 Bob=2:4", "")]
    [InlineData("name,a,b / Ann,5,1 / Bob,2,4 / Cy,3,3", "Supply=3,3", "Ann=5:1 Bob=2:4 Cy=3:3", "")]
    [InlineData("name,a,b / Ann,5,1 / Bob,2,4 / Cy,3,2", "Supply=3,2", "Ann=5:1 Bob=2:4 Cy=3:2", "\"Cy\" equals the supply")]
    [InlineData("name,a,b,c / Ann,5,0,2 / Bob,2,0,3 / Cy,1,0,1 / Razem,8,0,6", "TotalRow=skip", "Ann=5:0:2 Bob=2:0:3 Cy=1:0:1", "left out")]
    [InlineData("First name,Last name,a / Ann,Ash,5 / Bob,Elm,2", "", "Ann Ash=5 Bob Elm=2", "")]
    public void Read_AnyNumberOfKinds_GivesTheAgents(string table, string settings, string agents, string note) =>
        Read.ToDivide(table, settings).AssertGives(agents, note);

    [Theory]
    [InlineData(Three, "Supply=1,2", "3 columns hold numbers (\"a\", \"b\", \"c\"), but 2 kinds are asked for")]
    [InlineData(Three, "Supply=1,2,3,4", "a column of numbers for each of the 4 kinds")]
    [InlineData(Three, "Supply=a=1,b=2,d=3", "the kinds are \"a\", \"b\", \"c\", and not \"a\", \"b\", \"d\" as in Supply")]
    [InlineData(Three, "Supply=a=1,d=3", "there is no column \"d\" for Supply; the columns are")]
    [InlineData(Three, "Supply=a=1,a=2,b=3", "name each once")]
    [InlineData(Three, "Supply=1,2 Columns=a,b,c", "there must be 3 numbers, not 2, in Supply")]
    [InlineData(Three, "Supply=1,2,3 Caps=1,2", "there must be 3 entries, not 2, in Caps")]
    [InlineData(Three, "SkipLines=7", "no row of data starts on line 7")]
    [InlineData(Three, "SkipLines=2,3", "every row is in SkipLines")]
    [InlineData(Three, "SupplyRow=Stock", "there is no row \"Stock\"")]
    [InlineData("name,a,b,quota / Ann,5,1,2 / Bob,2,4,3", "Supply=5", "set WeightColumn quota if that holds weights, or Columns a,b")]
    [InlineData("household,people,a,b / Ash,3,1,2 / Elm,2,4,3", "Supply=5", "set WeightColumn people")]
    [InlineData("name,L4,L40,max L40,min L4 / Ann,5,1,2,1", "", "CapColumns none,max L40 if that holds caps on each kind, or MinimumColumns min L4,none")]
    [InlineData("Pupil,101,102,103 / Ann,50,1,2 / Bob,2,4,3", "", "could be headings or values; set Header 1", "Header none")]
    [InlineData("Ann,no,no,2 / Bob,2,4,3 / Cy,1,1,1", "", "could be a heading or a ban", "Header none")]
    [InlineData("a,b,c / 5,1,2 / 2,4,3", "Supply=1,1", "these numbers could be values", "NameColumn a")]
    [InlineData("item,Ann,Bob / ring,5,2 / vase,1,4", "Supply=1", "KindsIn rows", "KindsIn columns")]
    [InlineData("name,a,b / Ann,5,1 / Bob,2,4 / Cy,3,3 / Lager,9,6", "Supply=9,6", "\"Lager\" equals the supply")]
    [InlineData("name,a,b / Example,1,1 / Ann,5,1 / Bob,2,4 / Median,3,3", "", "SkipLines 2,5 to leave those 2 rows out")]
    [InlineData("Time,Email,Name,a / 3/2/26 9:14,a@x,Ann,5 / 3/2/26 9:15,a@x,Annie,2", "", "may have answered again", "SkipLines 2")]
    [InlineData("name,Want a?,Want b? / Ann,5,1", "Chores=", "the values look like likings")]
    [InlineData("name,a,b / Ann,0,1", "Values=ranks", "\"0\" is no rank")]
    [InlineData("name,a,b / Ann,1.5,1", "Values=ranks", "\"1.5\" is no rank")]
    [InlineData("name,a,b / Ann,0,1", "Values=times", "\"0\" is no time")]
    [InlineData("name,a,b / Ann,4/5,7/10", "", "not in the same unit")]
    [InlineData("nurse,remark,a / Ann,running late,5 / Ann,again,2", "", "\"Ann\" is also on line 2")]
    public void Read_NoSingleWay_Asks(string table, string settings, params string[] parts) =>
        Read.ToDivide(table, settings).AssertRefused(parts);

    [Theory]
    [InlineData(Three, "Supply=1,2,3", "there must be two entries, not 3, in Supply")]
    [InlineData(Three, "Columns=a", "there must be two entries, not 1, in Columns")]
    [InlineData(Three, "", "3 columns hold numbers")]
    [InlineData("name,a,b / Ann,1,2 / Bob,no,1", "", "\"no\" is not a number")]
    public void Read_WhatSolveCannotTake_PointsToDivide(string table, string settings, string cause) =>
        Read.Of(table, settings).AssertRefused(cause, "efxpo divide");

    [Theory]
    [InlineData("1.5,2")]
    [InlineData("a=1,2")]
    [InlineData("=1,b=2")]
    [InlineData("1,")]
    [InlineData("18446744073709551616")]
    public void With_MalformedSupply_IsNull(string text) => Assert.Null(new TableSettings().With(Remarks.Setting.Supply, text));

    [Fact]
    public void ToProblem_EveryRule_ReachesTheLibrary()
    {
        AgentTable table = Read.ToDivide(
            "name,a,b,c,w,most,least,has b,max c / Ann,0.5,1,no,0.5,9,,2,4 / Bob,2,4,3,2,,3,-,1",
            "Supply=a=4,b=5,c=6 Chores= WeightColumn=w CapColumn=most CapColumns=none,none,max c Caps=7,none,none "
                + "MinimumColumn=least Minimum=1 MinimumColumns=none,has b,none Minimums=none,1,none").Table;

        Problem problem = table.ToProblem([1, 2, 3, 4, 5, 6], lottery: 7);

        Assert.Equal([5, 20], problem.Weights.ToArray());
        Assert.Equal([9, Problem.NoCap], problem.TotalCaps.ToArray());
        Assert.Equal([7, Problem.NoCap, 0, 7, Problem.NoCap, 1], problem.Caps.ToArray());
        Assert.Equal([1, 3], problem.TotalMinimums.ToArray());
        Assert.Equal([0, 2, 0, 0, 1, 0], problem.Minimums.ToArray());
        Assert.Equal([1, 2, 3, 4, 5, 6], problem.History.ToArray());
        Assert.Equal(new Rules { Chores = true, Lottery = 7 }, problem.Rules);
    }

    [Theory]
    [InlineData("0.5,2,9")]
    [InlineData("1e-20,2,3e20")]
    public void ToProblem_AsIntegersOrAsDoubles_GivesEachTheirFavourite(string ann) => Assert.Equal(
        [0, 0, 1, 1, 0, 0, 0, 1, 0],
        Divider.Divide(Read.ToDivide($"name,a,b,c / Ann,{ann} / Bob,9,2,0.1 / Cy,1,7,1", "Supply=1").Table.ToProblem(), TestContext.Current.CancellationToken).Copies.ToArray());

    [Fact]
    public void Read_FormWithAHugeHeading_ReadsItOnceAndNotForEachRow()
    {
        string rows = string.Concat(Enumerable.Range(0, 2000).Select(row => $"r{row},3/2/26 9:14,p{row},1,2\n"));
        byte[] table = Encoding.UTF8.GetBytes($"id,time,{new string('q', 500_000)} name,a,b\n{rows}");
        long before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Equal(2000, Read.Of(table).Table.Rows);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100_000_000);
    }
}
