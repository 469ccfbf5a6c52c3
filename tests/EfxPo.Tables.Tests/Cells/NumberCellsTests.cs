namespace EfxPo.Tables.Tests.Cells;

public sealed class NumberCellsTests
{
    [Theory]
    [InlineData("£5;£1.50;£2,000.25;£ -", "5:1.5", "2000.25:0")]
    [InlineData("R$ 5,50;R$ 1;R$ 1.200,00;0", "5.5:1", "1200:0")]
    [InlineData("CHF 1'200;CHF 1;5 CHF;–", "1200:1", "5:0")]
    [InlineData("1 hour;2 Hours;3.5 hours;0", "1:2", "3.5:0")]
    [InlineData("5GB;1 GB;2 GB;4GB", "5:1", "2:4")]
    [InlineData("１．５;１;２;４０", "1.5:1", "2:40")]
    [InlineData("2.5x;1x;2x;4x", "2.5:1", "2:4")]
    [InlineData("5 (love it);1 = no, thanks.;2;4. Good", "5:1", "2:4")]
    [InlineData("1:30;0:45;25:00;0:00", "90:45", "1500:0")]
    [InlineData("0:00:01.500;1:00:00;1 days 00:00:00;0:01:00", "1.5:3600", "86400:60")]
    public void Value_WithOneUnitOrALabel_IsReadWithANote(string cells, string ann, string bob)
    {
        string[] cell = cells.Split(';');
        string rows = $"Ann;{cell[0]};{cell[1]} / Bob;{cell[2]};{cell[3]}";

        Read.Of($"name;a;b / {rows}").AssertGives($"Ann={ann} Bob={bob}", "is read as");
        Read.Of(rows).AssertGives($"Ann={ann} Bob={bob}", "read as data");
    }

    [Theory]
    [InlineData("5 h;1 h;30 min;4 h", "line 3, column \"a\": \"30 min\" is not in the same unit as \"5 h\" on line 2")]
    [InlineData("$5;€1;$2;€4", "not in the same unit")]
    [InlineData("900;1;5k;4", "not in the same unit")]
    [InlineData("5 m;1 m;5 ms;4 m", "not in the same unit")]
    [InlineData("5 MB;1 MB;5 Mb;4 MB", "not in the same unit")]
    [InlineData("$5;40%;$2;10%", "not in the same unit")]
    [InlineData("5:30;1:02:03;1:00;2:00", "not in the same unit")]
    [InlineData("1st;2nd;2nd;1st", "not in the same unit")]
    [InlineData("$5;$1;-$2;$4", "is negative")]
    [InlineData("$5;$1;($2.00);$4", "is negative")]
    [InlineData("5;1;2 - 3;4", "is not a number")]
    [InlineData("$1,200;$1;$2;$4", "could be 1200 or 1.200")]
    public void Value_InMixedUnitsOrUnusable_IsRefused(string cells, string refusal)
    {
        string[] cell = cells.Split(';');

        Assert.Contains(refusal, Read.Of($"name;a;b / Ann;{cell[0]};{cell[1]} / Bob;{cell[2]};{cell[3]}").Refusal);
    }

    [Theory]
    [InlineData("n,a,b / Ann,150%,50 %", "", "1.5:0.5")]
    [InlineData("n,a,b / Ann,\"1,200\",\"4,000.5\"", "", "1200:4000.5")]
    [InlineData("n;a;b / Ann;1.200;4.000,5", "", "1200:4000.5")]
    [InlineData("n;a;b / Ann;1,500;4\u00a0000,5", "", "1.5:4000.5")]
    [InlineData("n,a,b / Ann,1.500,2", "", "1.5:2")]
    [InlineData("n,a,b / Ann,\"1,200\",4", "DecimalMark=point", "1200:4")]
    [InlineData("n,a,b / Ann,\"1,200\",4", "DecimalMark=,", "1.2:4")]
    public void Value_AsSpreadsheetsShowIt_IsExact(string table, string settings, string values) =>
        Assert.Equal($"Ann={values}", Read.Of(table, settings).Agents);

    [Fact]
    public void Value_ThousandsSettledByAnotherCell_AreNoted() =>
        Assert.Contains(
            "line 3, column \"k80\": \"1,200\" is read as 1200, since \"1.5\" on line 2 implies a decimal point",
            Read.Of(Teams.Table.Replace("1200", "\"1,200\"")).Notes);

    [Theory]
    [InlineData(",", "", "the cell is empty; write a number")]
    [InlineData(",", "\"1,234\"", "\"1,234\" could be 1234 or 1.234; set DecimalMark")]
    [InlineData(";", "1.234", "\"1.234\" could be 1234 or 1.234; set DecimalMark comma or")]
    [InlineData("\t", "1,234", "could be 1234 or 1.234")]
    [InlineData(",", "-2.5", "\"-2.5\" is negative")]
    [InlineData(",", "NaN", "\"NaN\" is not a number")]
    [InlineData(",", "1e999", "out of range")]
    [InlineData(",", "0.12345678901234567890123", "\"0.12345678901234567890123\" has more digits")]
    public void Value_AmbiguousOrWrong_NamesLineColumnAndWayOut(string separator, string cell, string problem) =>
        Read.Of("team,k80,v100\nAnn,1,2\nBob,3,".Replace(",", separator) + cell)
            .AssertRefused("t, line 3, column \"v100\": ", problem);

    [Fact]
    public void Value_TwoDecimalMarks_NamesBothCells() =>
        Read.Of("team;a;b\nAnn;1.5;2\nBob;3;2,5\n").AssertRefused("line 3, column \"b\"", "\"1.5\" on line 2");

    [Theory]
    [InlineData("1.5", "must be a whole number")]
    [InlineData("0", "every count is 0")]
    [InlineData("9223372036854775808", "pass their limit")]
    public void Count_Unusable_IsRefused(string count, string problem) =>
        Read.Of($"team,a,b,size\nAnn,1,2,{count}\n", "CountColumn=size")
            .AssertRefused("line 2, column \"size\"", problem);
}
