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
}
