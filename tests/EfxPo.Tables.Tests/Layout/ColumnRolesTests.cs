namespace EfxPo.Tables.Tests.Layout;

public sealed class ColumnRolesTests
{
    private const string Two = "Ann=5:1 Bob=2:4";

    [Theory]
    [InlineData("Unnamed: 0,name,a,b / 7,Ann,5,1 / 3,Bob,2,4", Two, "holds ids")]
    [InlineData("No.,name,a,b / 1,Ann,5,1 / 2,Bob,2,4", Two, "holds ids")]
    [InlineData("name,a,b,employee_id / Ann,5,1,4711 / Bob,2,4,815", Two, "holds ids")]
    [InlineData("Lfd,name,a,b / 1,Ann,5,1 / 2,Bob,2,4 / 3,Cy,1,1", Two + " Cy=1:1", "holds ids")]
    [InlineData("Lfd,name,a / 1,Ann,5 / 2,Bob,2 / 3,Cy,1", "Ann=1:5 Bob=2:2 Cy=3:1", "count the rows")]
    [InlineData("name,yes,no / Ann,5,1 / Bob,2,4", Two, "")]
    [InlineData("name,ID card,pass / Ann,5,1 / Bob,2,4", Two, "")]
    [InlineData("version,user name,a,b / 1.2.10,x,5,1 / 1.3.11,y,2,4", "1.2.10=5:1 1.3.11=2:4", "only columns")]
    [InlineData("a,b,size,who2 / 5,1,2 GB,x / 2,4,4 GB,y", "2 GB=5:1 4 GB=2:4", "only columns")]
    [InlineData("x,name,y / 5,Ann,1 / 2,Bob,4", Two, "")]
    [InlineData("name,a,b,price / Ann,5,1,$3 / Bob,2,4,$9", Two, "column \"price\" has \"$3\" on line 2")]
    [InlineData("room,a,b / 4a,5,1 / 12b,2,4", "4a=5:1 12b=2:4", "")]
    [InlineData("a,b / $5,$1 / $2,$4", "1=5:1 2=2:4", "unit \"$\"")]
    [InlineData("shift,Ann,Bob / early,5,1 / late,2,4", "early=5:1 late=2:4", "transpose")]
    [InlineData("Zeitstempel,Wer bist du?,a,b / 02.03.2026 09:14:05,Ann,5,1 / 02.03.2026 09:15:00,Bob,2,4", Two, "not from the dates")]
    [InlineData("Timestamp,Email,a,b / 3/2/2026 9:14,a@x.org,5,1 / 3/2/2026 9:15,b@x.org,2,4", "a@x.org=5:1 b@x.org=2:4", "\"Email\"")]
    [InlineData("Timestamp,a,b / 3/2/2026 9:14,5,1 / 3/2/2026 9:15,2,4", "3/2/2026 9:14=5:1 3/2/2026 9:15=2:4", "two bundles")]
    [InlineData("day,a,b / 2026-03-02,5,1 / 2026-03-03,2,4", "2026-03-02=5:1 2026-03-03=2:4", "")]
    [InlineData("day,remark,a,b / 2026-03-02,wet,5,1 / 2026-03-03,dry,2,4", "2026-03-02=5:1 2026-03-03=2:4", "dates are read as names")]
    [InlineData("Time,Email,Name,a,b / 3/2/26 9:14,a@x,Ann,5,1 / 3/2/26 9:15,A@x,Bob,2,4", Two, "\"A@x\" is also on line 3")]
    [InlineData("ID,Start,Email,Name,a,b / 1,3/2/26 9:14,anonymous,,5,1 / 2,3/2/26 9:15,anonymous,,2,4", "1=5:1 2=2:4", "only columns")]
    [InlineData("ID,Start,Name,What is your name?,a,b / 1,3/2/26 9:14,,Ann,5,1 / 2,3/2/26 9:15,,Bob,2,4", Two, "holds ids")]
    [InlineData("When,Who,a,b / Mon 2 March 2026 at 3:04 PM,Ann,5,1 / 2026年3月2日 15:05,Bob,2,4", Two, "not from the dates")]
    [InlineData("Time,First name,Last name,a,b / 3/2/26 9:14,Jo,Ash,5,1 / 3/2/26 9:15,Jo,Elm,2,4", "Ash=5:1 Elm=2:4", "\"Last name\"")]
    [InlineData("#,Your name,a,b,Sent / x1,Ann,5,1,3/2/26 9:14 / y2,ann,2,4,3/2/26 9:15", "x1=5:1 y2=2:4", "\"ann\" is also on line 3")]
    [InlineData("name,Student Number,a,b / Ann,1041,5,1 / Bob,2210,2,4", Two, "holds ids")]
    [InlineData("name,Phone,a / Ann,55512,1 / Bob,55598,4", "Ann=55512:1 Bob=55598:4", "look like ids")]
    [InlineData("name,phone,laptop / Ann,5,1 / Bob,2,4", Two, "")]
    [InlineData("name,car,bike / Ann,12000,1 / Bob,15000,4", "Ann=12000:1 Bob=15000:4", "")]
    [InlineData("name,a,b / Ann,12001,9876 / Bob,15002,40004", "Ann=12001:9876 Bob=15002:40004", "")]
    public void Choose_WithoutSettings_FindsNamesAndGoods(string table, string agents, string note) =>
        Read.Of(table).AssertGives(agents, note);

    [Theory]
    [InlineData("name,id,a / Ann,1,5 / Bob,2,2", "Columns=id,a", "Ann=1:5 Bob=2:2", "")]
    [InlineData("name,a,b,weight / Ann,5,1,2 / Bob,2,4,1", "Columns=a,b", Two, "not used; set WeightColumn weight")]
    [InlineData("name,a,b,Max GPUs / Ann,5,1, / Bob,2,4,1", "Columns=a,b", Two, "set CapColumn Max GPUs")]
    [InlineData("name,a,b,weight / Ann,5,1,2 / Bob,2,4,1", "WeightColumn=none", Two, "")]
    [InlineData("name,weight,volume / Ann,5,1 / Bob,2,4", "", Two, "read as values; set WeightColumn")]
    public void Choose_ColumnsHeadedLikeSomethingElse_CountOnlyWhenAskedFor(string table, string settings, string agents, string note) =>
        Read.Of(table, settings).AssertGives(agents, note);

    [Theory]
    [InlineData("name,a,b,weight / Ann,5,1,2 / Bob,2,4,1", "set WeightColumn weight if that holds weights, or Columns to pick two")]
    [InlineData("name,a,b,a_cap,b_cap / Ann,5,1,2, / Bob,2,4,,1", "set CapColumns a_cap,b_cap")]
    [InlineData("id,name,a,b / 1,Ann,5,lots / 2,Bob,2,few", "column \"b\" has \"lots\" on line 2")]
    [InlineData(",name,a / 0,Ann,5 / 1,Bob,2", "each of the two goods")]
    [InlineData(",Ann,Bob,Cy / k80,1,2,3 / v100,3,2,1", "transpose the table")]
    [InlineData("id,name,gpu,speed / 1,Ann,k80,5 / 2,Ann,v100,1 / 3,Bob,k80,2 / 4,Bob,v100,4", "long form")]
    [InlineData("name,a,b / Ann,lots,few / Bob,2,4", "\"lots\" is not a number; write one such as")]
    [InlineData("S/N,name,a / 1,Ann,5 / 2,Bob,2", "\"S/N\" holds ids")]
    [InlineData("Submission Date,Full Name,a,b / 2026-03-02,Ann,5,1 / 2026-03-03,Ann,2,4", "\"Ann\" is also on line 2")]
    [InlineData("Time,First name,Last name,a,b / 3/2/26 9:14,Jo,Ash,5,1 / 3/2/26 9:15,Jo,Ash,2,4", "\"Jo\" is also on line 2")]
    public void Choose_NoSingleWay_NamesTheCause(string table, string refusal) => Assert.Contains(refusal, Read.Of(table).Refusal);
}
