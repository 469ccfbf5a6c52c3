using System.Text;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables.Tests;

public sealed class TableReaderTests
{
    [Fact]
    public void Read_Refused_GivesThePlaceTheWaysOutAndTheColumnsAsData()
    {
        TableResult result = Read.Of("name;a;a / Ann;1.200;3").Result;

        Assert.Equal(new Place("t", 2, "\"a\""), result.Refusal!.Place);
        Assert.Equal([(Setting.DecimalMark, "comma"), (Setting.DecimalMark, "point")], result.Refusal.WaysOut.Select(way => (way.Setting!.Value, way.Value!)));
        Assert.Equal(["name", "2", "3"], result.Columns.Select(column => column.Key));
    }

    [Theory]
    [InlineData("PK\u0003\u0004", "t cannot be read as a workbook")]
    [InlineData("[{\"name\": \"Ann\", \"a\": 1, \"b\": 2}]", "t is JSON")]
    [InlineData("<html><table>", "t is HTML")]
    [InlineData("%PDF-1.7", "t is PDF")]
    [InlineData("", "t is empty")]
    public void Read_AnotherKindOfFile_NamesIt(string content, string refusal) => Assert.StartsWith(refusal, Read.Of(content).Refusal);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("windows-1252")]
    [InlineData("utf-16")]
    public void Read_FirstAccentAroundTheEndOfABlock_IsDecoded(string encoding)
    {
        foreach (int padding in Enumerable.Range((1 << 18) - 19, 4).Append(600_000))
        {
            byte[] table = TextDecoding.Named(encoding)!.GetBytes($"name,a,b\nx,1,2{new string('\n', padding)}Zoë,3,4\nRené,5,6\n");

            Assert.Equal("x=1:2 Zoë=3:4 René=5:6", Read.Of(table).Agents);
        }
    }

    [Fact]
    public void Read_PastTheLimitOnRows_IsRefusedAtThatLine() => Assert.StartsWith(
        "t, line 4: the table passes the limit of 3 rows",
        Read.Of("a,b\n1,2\n3,4\n5,6\n7,8\n"u8.ToArray(), limits: new TableLimits { Rows = 3 }).Refusal);

    [Theory]
    [InlineData("a,b\n1,2\n", "x", "line 3: the row passes the limit of 1,000,000 characters")]
    [InlineData("a,b\n\"", "1,2\n", "line 2: the row passes the limit of 1,000,000 characters")]
    [InlineData("a,b\n", ",", "passes the limit")]
    public void Read_RowThatNeverEnds_IsRefusedLongBeforeTheFileIsRead(string start, string filler, string refusal)
    {
        using var content = new MemoryStream(Encoding.UTF8.GetBytes(start + string.Concat(Enumerable.Repeat(filler, 5_000_000))));
        var reading = new Reading("t", _ => { });
        using var text = new DecodedText([], content, null, reading);

        Assert.Contains(refusal, Assert.Throws<TableException>(() => DelimitedText.Read(text, reading)).Refusal.Word("", _ => "", value => value));
        Assert.InRange(content.Position, 0, 2_000_000);
    }

    [Fact]
    public void Read_LinesWithoutQuotes_AreSplitAsTheParserSplitsThem()
    {
        string[] pieces = ["a", "é", "1", " ", "\t", ";", ";", "\n", "\r", "\r\n", "--", "#", "\0"];
        var random = new Random(1);
        foreach (int length in Enumerable.Range(0, 200).Append(400_000))
        {
            string rest = string.Concat(random.GetItems(pieces, length));

            Assert.Equal(Cells($"sep=;\n\"x\";{rest}"), Cells($"sep=;\nx;{rest}"));
        }

        static List<string> Cells(string table)
        {
            var reading = new Reading("t", _ => { });
            using var text = new DecodedText([], new MemoryStream(Encoding.UTF8.GetBytes("\ufeff" + table)), null, reading);
            Sheet sheet = DelimitedText.Read(text, reading);
            return [.. from row in Enumerable.Range(0, sheet.Rows)
                       from column in Enumerable.Range(0, sheet.ExtentOf(row))
                       select $"{sheet.LineOf(row)}:{sheet[row, column]}"];
        }
    }

    [Theory]
    [InlineData("Blanks=zero")]
    [InlineData("Blanks=zero KindsIn=rows")]
    public void Read_ShortRowsUnderAWideHeader_AreRefusedBeforeTheyAreFilledOut(string settings)
    {
        string wide = $"name{string.Concat(Enumerable.Range(0, 2000).Select(kind => $",k{kind}"))}\nAnn{string.Concat(Enumerable.Repeat(",1", 2000))}\n";

        Read.ToDivide(wide + string.Concat(Enumerable.Range(0, 20_000).Select(row => $"n{row},1\n")), settings).AssertRefused("most rows end long before the header does");
    }

    [Fact]
    public void Read_Cancelled_Throws() => Assert.Throws<OperationCanceledException>(() =>
        TableReader.Read("a,b\n1,2\n"u8.ToArray(), "t", new TableSettings(), new TableLimits(), new CancellationToken(canceled: true)));

    [Fact]
    public void Read_AnyMixOfCells_GivesAgentsOrARefusal()
    {
        string[] cells = ["", "", "1", "2", "0", "3.5", "1,2", "$4", "5 h", "-", "Ann", "ann", "Total", "* a b c d", "id", "name", "weight", "cap", "\"", "1:30", "a@b", "2026-01-02 9:00", "--", "1e400", "no", "round", "item", "Stock", "4/5"];
        string[] settings = ["", "", "", "TotalRow=skip", "WeightColumn=3", "CapColumn=2", "Header=2", "Header=none", "NameColumn=none", "Columns=2,3", "CountColumn=1", "KindsIn=rows", "Blanks=ban", "Values=ranks", "Values=times", "Supply=1,2,3", "Supply=Ann=1", "SupplyRow=Ann", "SkipLines=2", "Minimums=1,2", "Chores="];
        var random = new Random(1);
        int accepted = 0;
        for (int round = 0; round < 1500; round++)
        {
            int width = random.Next(1, 6);
            string Cell(int column) => random.Next(3) == 0 || column == 0 ? cells[random.Next(cells.Length)] : $"{random.Next(4)}";
            string table = string.Concat(Enumerable.Range(0, random.Next(7)).Select(_ =>
                string.Join(';', Enumerable.Range(0, random.Next(6) == 0 ? random.Next(7) : width).Select(Cell)) + "\n"));

            (string said, Stance stance) = (string.Join(' ', random.GetItems(settings, 2)), random.GetItems(Enum.GetValues<Stance>(), 1)[0]);

            TableResult result = Read.Of(table, said, stance).Result;
            Assert.NotEmpty(new Answer("name,a,b / Ann,1,2").AsHistory(table));
            Assert.NotEmpty(new Answer("name,Ann,id / Total,1,2", "Columns=Ann,id", Stance.Solve).Audited(table));

            Assert.True(result.Agents is { Rows: > 0 } != result.Refusal is not null, table);
            accepted += result.Agents is null ? 0 : 1;
        }

        Assert.InRange(accepted, 30, 1400);
    }
}
