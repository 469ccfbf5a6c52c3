namespace EfxPo.Tables.Tests.Layout;

public sealed class ColumnRolesTests
{
    private const string Two = "Ann=5:1 Bob=2:4";
    private const string Wide = "team,p100,k80,note,v100\nZoë,9,1.5,,2\nBob,n/a,1200,late,4000.5\nCy,1,0.25,,0.5\n";

    [Theory]
    [InlineData("Unnamed: 0,name,a,b / 7,Ann,5,1 / 3,Bob,2,4", Two, "holds ids")]
    [InlineData("No.,name,a,b / 1,Ann,5,1 / 2,Bob,2,4", Two, "holds ids")]
    [InlineData("name,a,b,employee_id / Ann,5,1,4711 / Bob,2,4,815", Two, "holds ids")]
    [InlineData("Lfd,name,a,b / 1,Ann,5,1 / 2,Bob,2,4 / 3,Cy,1,1", Two + " Cy=1:1", "holds ids")]
    [InlineData("Lfd,name,a / 1,Ann,5 / 2,Bob,2 / 3,Cy,1", "Ann=1:5 Bob=2:2 Cy=3:1", "count the rows")]
    [InlineData("name,due,a,b / Ann,3/4,$5,$1 / Bob,5/4,$2,$4", Two, "only columns")]
    [InlineData("name,remark,a,b / Ann,late,5/5,1 out of 5 / Bob,,2/5,4/5", Two, "every score out of 5")]
    [InlineData("Ann,5/5,1/5 / Bob,2/5,4/5", Two, "read as data")]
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

    [Theory]
    [InlineData(Wide, "Columns=k80,v100")]
    [InlineData(Wide, "Columns=K80,V100")]
    [InlineData(Wide, "Columns=3,5")]
    [InlineData("team,\"k,80\",x,v100\nZoë,1.5,1,2\nBob,1200,1,4000.5\nCy,0.25,1,0.5\n", "Columns=\"k,80\",v100")]
    [InlineData("k80,v100,team\n1.5,2,Zoë\n1200,4000.5,Bob\n0.25,0.5,Cy\n", "")]
    [InlineData("team,k80,note,v100\nZoë,1.5,,2\nBob,1200,late,4000.5\nCy,0.25,,0.5\n", "")]
    [InlineData(",team,k80,v100\n0,Zoë,1.5,2\n1,Bob,1200,4000.5\n2,Cy,0.25,0.5\n", "Columns=k80,v100")]
    [InlineData("site,team,k80,v100\nx,Zoë,1.5,2\nx,Bob,1200,4000.5\ny,Cy,0.25,0.5\n", "NameColumn=TEAM")]
    public void Choose_AnyLayout_GivesTheCleanAnswer(string table, string options) =>
        Assert.Equal(Teams.Agents, Read.Of(table, options).Agents);

    [Theory]
    [InlineData("student", "")]
    [InlineData("Pupil \\ CentreID", "Columns=8,21")]
    public void Choose_NumericIds_AreNamesKeptAsWritten(string heading, string options)
    {
        string Numbered(string text) =>
            text.Replace("team,k80,v100", $"{heading},8,21").Replace("Zoë", "1.0").Replace("Bob", "007").Replace("Cy", "1");

        Assert.Equal(Numbered(Teams.Agents), Read.Of(Numbered(Teams.Table), options).Agents);
    }

    [Theory]
    [InlineData(Wide, "", "\"p100\", \"k80\", \"v100\"); set Columns")]
    [InlineData(Wide, "Columns=k80,a100", "no column \"a100\" for Columns; the columns are \"team\", \"p100\"")]
    [InlineData(Wide, "Columns=k80,3", "\"k80\" is asked for twice")]
    [InlineData("id,1,2,3\n1,5,6,7\n", "Columns=1,4", "no column \"4\"")]
    [InlineData("team,a,A,b\nx,1,2,3\n", "Columns=a,b", "columns 2 and 3 are both called")]
    [InlineData("a,b,c\n0.5,1,2\n1.5,2,2\n", "", "3 columns hold numbers")]
    [InlineData("a,b,count\n1,2,3\n4,5,6\n", "", "CountColumn count")]
    [InlineData("id,score\n1,5\n2,6\n", "", "each of the two goods")]
    [InlineData("team a b\nx 1 2\n", "", "commas, semicolons or tabs")]
    public void Choose_WrongSettingsOrShape_IsRefusedAtTheHeader(string table, string options, string problem) =>
        Read.Of(table, options).AssertRefused("t, line 1", problem);
}
