namespace EfxPo.Cli.Tests.Tables;

/// <summary>The files of tests/tables, which are what forms, spreadsheets and data frames really write.</summary>
public sealed class RealTableTests
{
    private const string Shifts = "Ada,3,0 Ben,0,3 Cleo,3,0 Dev,0,3";
    private const string Prices = "Ada,2,0 Ben,2,0 Cleo,2,0 Dev,0,6";

    [Theory]
    [InlineData("base.csv", "", Shifts)]
    [InlineData("gforms.csv", "", Shifts, "the names are taken from column \"Your name\"")]
    [InlineData("gforms-labels.csv", "", Shifts, "\"5 - love it\" is read as 5")]
    [InlineData("msforms.csv", "", Shifts, "column \"ID\" holds ids")]
    [InlineData("msforms-one-label.csv", "", Shifts, "column \"ID\" holds ids", "\"5 - love it\" is read as 5")]
    [InlineData("pandas.csv", "", Shifts, "column 1 holds ids or row numbers")]
    [InlineData("r.csv", "", Shifts, "column 1 holds ids or row numbers")]
    [InlineData("usd.csv", "", Prices, "\"$52.50\" is read as 52.5")]
    [InlineData("usd-id.csv", "", Prices, "column \"id\" holds ids", "\"Desk\", \"Parking\" are read as the two goods")]
    [InlineData("eur.csv", "", Prices, "\"52,50 €\" is read as 52.5")]
    [InlineData("units.csv", "", Shifts, "in the unit \"h\"")]
    [InlineData("dash.csv", "", Shifts, "\"-\" is read as 0")]
    [InlineData("first-row-unit.csv", "", Shifts, "\"$5\" is read as 5")]
    [InlineData("subtotals.csv", "--total-row skip", Shifts)]
    [InlineData("total-top.csv", "--total-row skip", Shifts)]
    [InlineData("average.csv", "--total-row skip", Shifts)]
    [InlineData("supply-row.csv", "", "Ada,2,0 Ben,0,3 Cleo,2,0 Dev,0,2 Supply,2,1", "line 7", "\"Supply\" equals the supply")]
    [InlineData("case-dup.csv", "", "Ada,3,0 Ben,0,2 Cleo,3,0 Dev,0,2 ben,0,2", "\"ben\" differs from \"Ben\" on line 3")]
    [InlineData("markdown.txt", "", Shifts)]
    [InlineData("footnote.csv", "", Shifts, "line 7: \"* Scores from the March survey\" is read as a footnote")]
    [InlineData("title.csv", "", Shifts, "line 3: the table starts here")]
    [InlineData("trailing.tsv", "", Shifts)]
    [InlineData("numeric-goods.csv", "", Shifts, "line 1: this line is read as the header")]
    [InlineData("de-thousands.tsv", "--decimal-mark comma", Shifts)]
    [InlineData("durations.xlsx", "", Shifts, "\"5:30:00\" is read as a duration")]
    [InlineData("filtered.xlsx", "", Shifts, "line 3: 2 rows from here on are hidden", "--hidden-rows skip")]
    [InlineData("filtered.xlsx", "--hidden-rows skip --columns 2,3", "Ada,6,0 Cleo,0,6")]
    [InlineData("strict.xlsx", "", Shifts)]
    [InlineData("stray-format.xlsx", "", Shifts)]
    [InlineData("renamed-strings.xlsx", "", "ann,0,6 bob,6,0")]
    [InlineData("column-without-width.xlsx", "", "ann,0,6 bob,6,0")]
    [InlineData("old.xls", "", Shifts, "sheet \"Shifts\" is read", "line 3: this row is hidden", "\"5:00:00\" is read as a duration")]
    public async Task Solve_ReadableFile_GivesItsAnswerWithItsNotes(string file, string options, string rows, params string[] notes)
    {
        Printed printed = await SolveAsync(file, options);

        printed.Answer();
        Assert.Equal(rows, string.Join(' ', printed.Lines[1..]));
        Assert.All(notes, note => Assert.Contains(note, printed.Errors));
        Assert.Equal(notes.Length == 0, printed.Errors.Length == 0);
    }

    [Theory]
    [InlineData("gforms-twice.csv", "line 6, column \"Your name\": \"Ben\" is also on line 3")]
    [InlineData("one-good-id.csv", "each of the two goods", "\"id\" holds ids")]
    [InlineData("subtotals.csv", "--total-row skip")]
    [InlineData("total-top.csv", "line 2", "--total-row skip")]
    [InlineData("average.csv", "line 6", "--total-row skip")]
    [InlineData("transposed.csv", "the goods seem to be the rows", "transpose the table")]
    [InlineData("long.csv", "long form", "pivot it")]
    [InlineData("de-thousands.tsv", "\"1.200\" could be 1200 or 1.200", "--decimal-mark")]
    [InlineData("count2.csv", "--count-column count")]
    [InlineData("blank-first-row-cell.csv", "line 1, column 3: the cell is empty")]
    [InlineData("base.ods", "OpenDocument", "save it as xlsx or CSV")]
    public async Task Solve_OtherFile_IsRefusedForItsCauseWithNoAdviceThatLosesData(string file, params string[] parts)
    {
        Printed printed = await SolveAsync(file, "");

        printed.AssertRefused(parts);
        Assert.DoesNotContain("--header", printed.Errors);
        Assert.DoesNotContain("--columns to pick", printed.Errors);
    }

    private static Task<Printed> SolveAsync(string file, string options) =>
        Invocation.SolveAsync(File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "tables", file)), $"--supply 6,6 {options}");
}
