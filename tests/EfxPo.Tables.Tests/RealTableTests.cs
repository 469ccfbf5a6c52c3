using EfxPo.Tables.Layout;

namespace EfxPo.Tables.Tests;

/// <summary>The files of tests/tables, which are what people, forms, spreadsheets and data frames really write.</summary>
public sealed class RealTableTests
{
    private const string Shifts = "Ada=5:1 Ben=2:4 Cleo=3:3 Dev=1:5";
    private const string Labs = "Vision=1.5:2 Speech=1.2:4 Search=1:2";
    private const string Nurses = "Ada=3:2 Ben=1:4 Cleo=2:2";
    private const string Slots = "Ada=5:1 Ben=2:4 Cleo=3:3";
    private const string Abc = "a=1:4 b=1:3 c=2:3";
    private const string Prices = "Ada=52.5:1 Ben=22.5:4 Cleo=32.5:3 Dev=12.5:5";

    [Theory]
    [InlineData("base.csv", "", Shifts, "")]
    [InlineData("gforms.csv", "", Shifts, "the names are taken from column \"Your name\"")]
    [InlineData("gforms-labels.csv", "", Shifts, "\"5 - love it\" is read as 5")]
    [InlineData("msforms.csv", "", Shifts, "column \"ID\" holds ids")]
    [InlineData("msforms-one-label.csv", "", Shifts, "\"5 - love it\" is read as 5")]
    [InlineData("pandas.csv", "", Shifts, "column 1 holds ids or row numbers")]
    [InlineData("r.csv", "", Shifts, "column 1 holds ids or row numbers")]
    [InlineData("usd.csv", "", Prices, "\"$52.50\" is read as 52.5")]
    [InlineData("usd-id.csv", "Supply=6,6", Prices, "column \"id\" holds ids")]
    [InlineData("eur.csv", "", Prices, "\"52,50 €\" is read as 52.5")]
    [InlineData("units.csv", "Values=as-written", Shifts, "in the unit \"h\"")]
    [InlineData("dash.csv", "", "Ada=5:0 Ben=2:4 Cleo=3:3 Dev=0:5", "\"-\" is read as 0")]
    [InlineData("first-row-unit.csv", "", Shifts, "\"$5\" is read as 5")]
    [InlineData("subtotals.csv", "TotalRow=skip", Shifts, "")]
    [InlineData("total-top.csv", "TotalRow=skip", Shifts, "")]
    [InlineData("average.csv", "TotalRow=skip", Shifts, "")]
    [InlineData("supply-row.csv", "SupplyRow=supply", Shifts, "")]
    [InlineData("case-dup.csv", "", Shifts + " ben=1:5", "\"ben\" differs from \"Ben\" on line 3")]
    [InlineData("markdown.txt", "", Shifts, "")]
    [InlineData("footnote.csv", "", Shifts, "line 7: \"* Scores from the March survey\" is read as a footnote")]
    [InlineData("title.csv", "", Shifts, "line 3: the table starts here")]
    [InlineData("trailing.tsv", "", Shifts, "")]
    [InlineData("numeric-goods.csv", "", Shifts, "line 1: this line is read as the header")]
    [InlineData("de-thousands.tsv", "DecimalMark=comma", "Ada=1200:900 Ben=800:2500 Cleo=300:300 Dev=100:1000", "")]
    [InlineData("durations.xlsx", "Values=as-written SkipLines=4,5", "Ada=19800:3600 Ben=9000:14400", "\"5:30:00\" is read as a duration")]
    [InlineData("filtered.xlsx", "HiddenRows=skip Columns=2,3", "Ada=5:1 Cleo=3:3", "")]
    [InlineData("strict.xlsx", "", "Ada=5:0 Ben=2:4 Cleo=3:3 Dev=1:5", "")]
    [InlineData("stray-format.xlsx", "", Shifts, "")]
    [InlineData("renamed-strings.xlsx", "", "ann=1.5:2 bob=3:1", "")]
    [InlineData("column-without-width.xlsx", "", "ann=1.5:2 bob=3:1", "")]
    [InlineData("missing-part.xlsx", "", Abc, "")]
    [InlineData("transposed.csv", "KindsIn=rows", Shifts, "")]
    [InlineData("kinds-in-rows.csv", "KindsIn=rows SupplyRow=num_gpu Columns=V100,T4", "ssd=130:50 bert=40:10 resnet=360:100", "")]
    [InlineData("numeric-headings.csv", "Supply=4090=5,3090=9", "Vision=1:2 Speech=1:4 Search=2:3", "")]
    [InlineData("available-row.csv", "SupplyRow=Available", Labs, "")]
    [InlineData("stock-row.csv", "SupplyRow=in stock", "Smith=3:2 Khan=1:4 Lee=2:2", "")]
    [InlineData("polish-total.csv", "Encoding=windows-1250 TotalRow=skip", "Łucja=1.5:2 Paweł=1.2:4 Małgorzata=1:2", "is left out")]
    [InlineData("ranks.csv", "Values=ranks", "Ada=2:1 Ben=1:2", "rank 1 is read as a value of 2")]
    [InlineData("rank-labels.csv", "Values=ranks", "Ada=2:1 Ben=1:2", "rank 1 is read as a value of 2")]
    [InlineData("latency.md", "Values=times", "`tiny`=1:3 `big`=1:1.111111111", "each time is read as a speed")]
    [InlineData("dislike.csv", "Chores=", "Ada=5:1 Ben=1:5", "")]
    [InlineData("example-row.csv", "SkipLines=2", "Ada=3:2 Ben=1:4", "")]
    [InlineData("struck-row.xlsx", "SkipLines=3", "Ada=3:2 Cleo=2:2", "")]
    [InlineData("struck-row.xlsx", "SkipLines=none", "Ada=3:2 Ben (withdrew)=1:4 Cleo=2:2", "")]
    [InlineData("error-row.xlsx", "SkipLines=4", "a=1:4 b=1:3", "")]
    [InlineData("username.csv", "", Slots, "taken from column \"Your name\"")]
    [InlineData("first-last.csv", "", "Ada Lovelace=5:1 Ada Okri=2:4 Cleo Okri=3:3", "columns \"First name\", \"Last name\"")]
    [InlineData("ward-first.csv", "", Nurses, "taken from column \"Nurse\", not from \"Ward\"")]
    [InlineData("blanks.csv", "Blanks=zero", "Smith=3:0 Khan=0:4 Lee=2:2", "")]
    [InlineData("blanks.csv", "Blanks=ban", "Smith=3:no Khan=no:4 Lee=2:2", "")]
    [InlineData("out-of-five.csv", "", "Ada=4:1 Ben=2:5", "with every score out of 5")]
    [InlineData("qualtrics.csv", "", Nurses, "taken from column \"Your name\"")]
    [InlineData("twin-headings.csv", "Columns=column4,column5", "Ada=3:4 Ben=5:1", "")]
    [InlineData("zero-weight.csv", "WeightColumn=weight CapColumn=max", "prod=1:4", "a weight of 0 leaves out \"batch\"")]
    public void Read_ReadableFile_IsTheSameToSolveAndToDivide(string file, string settings, string agents, string note)
    {
        Read.Of(file, settings).AssertGives(agents, note);
        Read.ToDivide(file, settings).AssertGives(agents, note);
    }

    [Theory]
    [InlineData("ranks.csv", "", "the values look like ranks", "Values ranks if 1 is the best, or Values as-written")]
    [InlineData("rank-labels.csv", "", "the values look like ranks", "Values ranks")]
    [InlineData("latency.md", "", "the values look like times", "Values times")]
    [InlineData("dislike.csv", "", "the values look like dislikes", "set Chores if")]
    [InlineData("heading-units.csv", "Chores=", "are in different units", "write them in one unit")]
    [InlineData("available-row.csv", "Supply=9,5", "\"Available\" equals the supply", "SupplyRow Available")]
    [InlineData("stock-row.csv", "Supply=9,5", "\"In stock\" equals the supply", "SkipLines 2")]
    [InlineData("polish-total.csv", "Encoding=windows-1250", "line 5, column \"Imię\": this row is the sum", "TotalRow skip")]
    [InlineData("age.csv", "", "\"Evening\" has \"n/a\" on line 2 and \"?\" on line 3", "mend those cells")]
    [InlineData("example-row.csv", "", "\"e.g. Jane Doe\" looks like an example", "SkipLines 2")]
    [InlineData("struck-row.xlsx", "", "\"Ben (withdrew)\" is struck out", "SkipLines 3")]
    [InlineData("usd-id.csv", "", "may be a kind", "Columns Desk,Parking")]
    [InlineData("filtered.xlsx", "", "line 3: 2 rows from here on are hidden", "HiddenRows skip")]
    public void Read_Doubt_IsANoteToSolveAndAQuestionToDivide(string file, string settings, string cause, string way)
    {
        var solved = Read.Of(file, settings);

        Assert.NotNull(solved.Result.Agents);
        Assert.Contains(solved.Notes.Split('\n'), note => note.Contains(cause) && note.Contains(way));
        Read.ToDivide(file, settings).AssertRefused(cause, way);
    }

    [Theory]
    [InlineData("dash-chore.csv", "Chores=", "Ada=0:2 Ben=1:4 Cleo=2:2", "line 2, column \"night\": a dash could be", "write 0, or \"no\" for a ban")]
    [InlineData("cap-error.xlsx", "CapColumn=max", Abc, "line 2, column \"max\": the cell holds an error", "mend its formula")]
    [InlineData("cap-formula.xlsx", "CapColumn=max", Abc, "line 2, column \"max\": the cell's formula was never worked out", "save it")]
    [InlineData("cap-merged.xlsx", "CapColumn=max", Abc, "line 3, column \"max\": the cell is merged", "unmerge")]
    [InlineData("unworked-formulas.xlsx", "", "a=1:0 b=1:0 c=2:0", "line 2, column \"v100\"", "open the file in a spreadsheet and save it")]
    [InlineData("error-row.xlsx", "", "a=1:4 b=1:3", "line 4, column \"team\": the cell holds an error", "mend")]
    public void Read_Fault_IsRefusedUnlessAStoredAnswerRestsOnIt(string file, string settings, string stored, string cause, string way)
    {
        Read.Of(file, settings).AssertRefused(cause, way);
        Read.ToDivide(file, settings).AssertRefused(cause, way);
        Read.Of(file, settings, Stance.Stored).AssertGives(stored, cause);
    }

    [Theory]
    [InlineData("gforms-twice.csv", "", "line 6, column \"Your name\": \"Ben\" is also on line 3")]
    [InlineData("one-good-id.csv", "", "\"id\" holds ids")]
    [InlineData("subtotals.csv", "", "TotalRow skip")]
    [InlineData("total-top.csv", "", "line 2", "TotalRow skip")]
    [InlineData("average.csv", "", "line 6", "TotalRow skip")]
    [InlineData("transposed.csv", "", "KindsIn rows to transpose the table")]
    [InlineData("kinds-in-rows.csv", "", "KindsIn rows to transpose the table")]
    [InlineData("long.csv", "", "long form", "pivot it")]
    [InlineData("de-thousands.tsv", "", "\"1.200\" could be 1200 or 1.200", "DecimalMark")]
    [InlineData("blank-first-row-cell.csv", "", "line 1, column 3: the cell is empty")]
    [InlineData("blanks.csv", "", "the cell is empty", "Blanks zero", "Blanks ban")]
    [InlineData("twin-headings.csv", "Columns=Pref,Pref", "call them column4 and column5")]
    [InlineData("one-cap.csv", "", "set CapColumns none,max v100 if that holds caps on each kind")]
    [InlineData("cap-minus-one.csv", "CapColumn=limit", "\"-1\" is negative", "leave the cell empty for no cap")]
    [InlineData("base.ods", "", "OpenDocument", "save it as xlsx or CSV")]
    public void Read_OtherFile_IsRefusedForItsCauseWithNoAdviceThatLosesARow(string file, string settings, params string[] parts) =>
        Assert.All([Stance.Solve, Stance.Divide], stance =>
        {
            var read = Read.Of(file, $"Supply=6,6 {settings}", stance);

            read.AssertRefused(parts);
            Assert.DoesNotContain("Header", read.Refusal);
        });

    [Theory]
    [InlineData("chore-cap.csv", "Chores=", "use efxpo divide if that holds caps on chores", "set CapColumns max nights,none")]
    [InlineData("minimum.csv", "CapColumn=max", "use efxpo divide if that holds minimums", "set MinimumColumn min")]
    [InlineData("count2.csv", "", "set CountColumn count", "set WeightColumn count")]
    public void Read_SpareColumn_GetsAdviceThatItsCommandCanFollow(string file, string settings, string toSolve, string toDivide)
    {
        Read.Of(file, settings).AssertRefused(toSolve);
        Read.ToDivide(file, $"KindsIn=columns {settings}").AssertRefused(toDivide);
    }

    [Fact]
    public void Read_NumbersFarAboveTheirColumns_AreHeadingsToDivide()
    {
        Assert.Equal("Lab,3090,4090", Read.ToDivide("numeric-headings.csv", "Supply=9,5").Headings);
        Read.Of("numeric-headings.csv").AssertGives("Lab=3090:4090 Vision=1:2 Speech=1:4 Search=2:3", "Header 1 if this line is the header");
    }
}
