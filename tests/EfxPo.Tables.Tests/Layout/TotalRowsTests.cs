namespace EfxPo.Tables.Tests.Layout;

public sealed class TotalRowsTests
{
    private const string Agents = "Ann=5:1 Bob=2:4 Cy=3:3";

    [Theory]
    [InlineData("Ann,5,1 / Bob,2,4 / North Total,7,5 / Cy,3,3 / South Total,3,3")]
    [InlineData("Ann,5,1 / Bob,2,4 / Subtotal,7,5 / Cy,3,3 / Subtotal,3,3 / Total,10,8")]
    [InlineData("Ann,5,1 / Bob,2,4 / Total North,7,5 / Cy,3,3 / Overall,10,8")]
    [InlineData("All teams,10,8 / North total,7,5 / Ann,5,1 / Bob,2,4 / South total,3,3 / Cy,3,3")]
    [InlineData("Ann,5,1 / **Total**,10,8 / Bob,2,4 / Cy,3,3")]
    [InlineData("Team average,3.33,2.67 / Ann,5,1 / Bob,2,4 / Cy,3,3")]
    [InlineData("Ann,5,1 /  / Bob,2,4 / Cy,3,3 / Summe Süd,5,7")]
    [InlineData("Ann,5,1 / Bob,2,4 / Cy,3,3 / Total,10,8 /  / Source: the survey")]
    public void Find_NamedLikeATotalAndAddingUp_IsRefusedUntilSkipped(string rows)
    {
        Assert.Contains("looks like a row of totals", Read.Of($"name,a,b / {rows}").Refusal);
        Assert.Equal(Agents, Read.Of($"name,a,b / {rows}", "TotalRow=skip").Agents);
    }

    [Fact]
    public void Find_LabelInTheColumnOfGroups_IsATotal() => Assert.Equal(
        Agents, Read.Of("site,name,a,b / N,Ann,5,1 / N,Bob,2,4 / N Total,,7,5 / S,Cy,3,3", "TotalRow=skip").Agents);

    [Theory]
    [InlineData("Ann,5,1 / Total Energy,5,1 / Bob,2,4", "Ann=5:1 Total Energy=5:1 Bob=2:4", "")]
    [InlineData("Mean Machine,2,2 / x,1,1 / y,3,3 / z,2,2", "Mean Machine=2:2 x=1:1 y=3:3 z=2:2", "")]
    [InlineData("x,1,2 / y,1,2 / All Saints,2,4", "x=1:2 y=1:2 All Saints=2:4", "")]
    [InlineData("x,1,1 / Kim Sum,1,1 / y,3,3", "x=1:1 Kim Sum=1:1 y=3:3", "does not add up")]
    [InlineData("Ann,5,1 / Total,9,9 / Bob,2,4", "Ann=5:1 Total=9:9 Bob=2:4", "does not add up")]
    [InlineData("Shelf,6,6 /  / Ann,5,1 / Bob,2,4 / Cy,3,3", "Shelf=6:6 " + Agents, "\"Shelf\" is set apart")]
    [InlineData("Ann,5,1 / Bob,2,4 / Cy,3,3 / Supply,6,6", Agents + " Supply=6:6", "describe the goods")]
    [InlineData("Ann,5,1 /  / Bob,2,4 /  / Cy,3,3", Agents, "")]
    [InlineData(",img/s,img/s / Ann,5,1 / Bob,2,4 / Cy,3,3", Agents, "line 2: this row has no name and no number")]
    [InlineData(",-,- / Ann,5,1 / Bob,2,4 / Cy,3,3", Agents, "line 2: this row has no name and no number")]
    [InlineData("-----+---+--- / Ann,5,1 / Bob,2,4 / Cy,3,3 / ```", Agents, "")]
    [InlineData("Ann,5,1 / Bob,2,4 / Cy,3,3 / (3 rows)", Agents, "footnote")]
    [InlineData("Ann,5,1 / Bob,2,4 / Cy,3,3 /  / Scores are from March, not May, as agreed / Thanks", Agents, "line 6")]
    [InlineData("Ann,5,1 / Bob,2,4 / Cy,3,3 / Median,3,3 / Max,5,4", Agents + " Median=3:3 Max=5:4", "describe the goods")]
    [InlineData("Everyone,10,8 / Ann,5,1 / Bob,2,4 / Cy,3,3", "Everyone=10:8 " + Agents, "the sum of those below it")]
    [InlineData("z,0,0 / Ann,5,1 / Bob,2,4 / Cy,3,3 / Razem,10,8", "z=0:0 " + Agents + " Razem=10:8", "the sum of those above it")]
    [InlineData("N,7,5 / a,5,1 / b,2,4 / S,4,5 / c,3,3 / d,1,2", "N=7:5 a=5:1 b=2:4 S=4:5 c=3:3 d=1:2", "this row and 1 more")]
    [InlineData("N,7,5 / a,5,1 / b,2,4 / S,4,6 / c,3,3 / d,1,2", "N=7:5 a=5:1 b=2:4 S=4:6 c=3:3 d=1:2", "")]
    [InlineData("a,1,2 / b,1,2 / c,1,2 / d,1,2 / e,1,2 / f,1,2", "a=1:2 b=1:2 c=1:2 d=1:2 e=1:2 f=1:2", "")]
    [InlineData("a,0,0 / b,0,0 / c,0,0 / d,0,0", "a=0:0 b=0:0 c=0:0 d=0:0", "")]
    public void Read_DoubtfulRow_IsAtMostNoted(string rows, string agents, string note) =>
        Read.Of($"name,a,b / {rows}").AssertGives(agents, note);

    [Theory]
    [InlineData("Eve,,")]
    [InlineData("Eve")]
    [InlineData(" / Eve,n/a,n/a")]
    public void Read_LastAgentWithoutValues_IsNoFootnote(string last) =>
        Assert.Contains("column \"a\"", Read.Of($"name,a,b / Ann,5,1 / Bob,2,4 / {last}").Refusal);

    [Theory]
    [InlineData("Total")]
    [InlineData("TOTALS:")]
    [InlineData("Grand total")]
    [InlineData("Total (all teams)")]
    [InlineData("Summe")]
    [InlineData("Average")]
    public void Read_TotalRow_IsRefusedUntilSkippedOrKept(string label)
    {
        string table = $"{Teams.Table}{label},1201.75,4003\n";

        Read.Of(table).AssertRefused("line 5, column \"team\"", label, "TotalRow skip");
        Assert.Equal(Teams.Agents, Read.Of(table, "TotalRow=skip").Agents);
        Assert.Contains($" {label}=", Read.Of(table, "TotalRow=keep").Agents);
    }

    [Theory]
    [InlineData("Total Recall")]
    [InlineData("Summer")]
    public void Read_NameThatOnlyBeginsLikeATotal_IsAnAgent(string name) =>
        Assert.Equal(Teams.Agents.Replace("Cy", name), Read.Of(Teams.Table.Replace("Cy", name)).Agents);

    [Theory]
    [InlineData(" Bob ,1,1", "column \"team\": \"Bob\" is also on line 3; rename one")]
    [InlineData(",1,1", "column \"team\": the name is empty")]
    [InlineData("Dee,1,234,5", "column 4: the row has 4 cells, but line 1 has 3; put quotes")]
    [InlineData("Dee,1", "column \"v100\": the cell is empty")]
    public void Read_BadRow_IsRefused(string row, string problem) =>
        Read.Of(Teams.Table + row).AssertRefused($"t, line 5, {problem}");
}
