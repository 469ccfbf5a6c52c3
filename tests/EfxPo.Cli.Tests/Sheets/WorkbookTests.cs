using System.IO.Compression;
using ClosedXML.Excel;
using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests.Sheets;

public sealed class WorkbookTests
{
    [Fact]
    public async Task Read_TitleFormatsAndTextNumbers_GiveTheCleanAnswer()
    {
        byte[] workbook = Saved(sheet =>
        {
            sheet.Cell("A1").Value = "GPU plan";
            sheet.Range("B5:C5").Style.NumberFormat.Format = "#,##0";
            sheet.Cell("C6").Style.NumberFormat.Format = "0%";
            sheet.Cell("B4").Value = " 1,5 ";
            sheet.Cell("F4").Value = "ask Zoë again";
        });

        Assert.Equal(Teams.Answer, (await SolveAsync(workbook)).Answer());
    }

    [Fact]
    public async Task Read_StoredNumbers_AreNeverAmbiguousAndIgnoreTheDecimalMark()
    {
        byte[] workbook = Saved(sheet => sheet.Cell("B4").Value = 1.501);

        Assert.Equal(Teams.Answer, (await SolveAsync(workbook, "--decimal-mark comma")).Answer());
    }

    [Fact]
    public async Task Read_NumbersAndDatesAsNames_LookAsTheyDoInTheSheet()
    {
        byte[] workbook = Saved(sheet =>
        {
            sheet.Cell("A4").Value = 20240017;
            sheet.Cell("A5").Value = new DateTime(2024, 3, 1);
        });

        Assert.Equal(
            Teams.Answer.Replace("Zoë", "20240017").Replace("Bob", "2024-03-01"), (await SolveAsync(workbook)).Answer());
    }

    [Fact]
    public async Task Read_DateOrErrorAsValue_NamesTheCell()
    {
        (await SolveAsync(Saved(sheet => sheet.Cell("C5").Value = new DateTime(2024, 1, 5))))
            .AssertRefused("line 5, column \"v100\"", "\"2024-01-05\" is not a number");
        (await SolveAsync(Saved(sheet => sheet.Cell("B6").Value = XLError.DivisionByZero)))
            .AssertRefused("line 6, column \"k80\"", "holds an error");
    }

    [Fact]
    public async Task Read_SeveralSheets_TakesTheFirstVisibleTableOrTheOneNamed()
    {
        byte[] workbook = Saved(sheet =>
        {
            sheet.CopyTo("Later").Cell("A4").Value = "Ann";
            sheet.Workbook.AddWorksheet("Lists", 1).Hide().Range("A1:B2").Value = 1;
            sheet.Workbook.AddWorksheet("Read me", 1).Cell("A1").Value = "Fill in the next sheet";
            sheet.Workbook.AddWorksheet("Blank", 2);
        });

        Printed first = await SolveAsync(workbook);
        Assert.Equal(Teams.Answer, first.Answer());
        Assert.Contains("sheet \"Teams\" is read; pass --sheet with one of \"Read me\"", first.Errors);
        Assert.Equal(Teams.Answer.Replace("Zoë", "Ann"), (await SolveAsync(workbook, "--sheet later")).Answer());
        (await SolveAsync(workbook, "--sheet Gone")).AssertRefused("no sheet \"Gone\"", "\"Teams\", \"Later\"");
    }

    [Fact]
    public async Task Read_CutOffFile_IsRefused() =>
        (await SolveAsync(Saved(_ => { })[..500])).AssertRefused("t.csv cannot be read as a workbook");

    [Fact]
    public async Task Read_SheetOfATextFile_IsRefused() =>
        (await SolveAsync(Teams.Table, "--sheet Teams")).AssertRefused("is not a workbook");

    [Theory]
    [InlineData("h:mm")]
    [InlineData("[h]:mm:ss")]
    [InlineData("mm:ss.0")]
    public async Task Read_Durations_AreWholeSecondsWhateverTheirFormat(string format)
    {
        // As fractions of a day, these three would not be exactly in one ratio.
        byte[] workbook = Saved(sheet =>
        {
            sheet.Cell("B4").InsertData(new[] { new[] { 1 / 72.0, 1 / 24.0 }, [1 / 24.0, 1 / 8.0], [5 / 24.0, 5 / 8.0] });
            sheet.Range("B4:C6").Style.NumberFormat.Format = format;
        });

        Printed printed = await SolveAsync(workbook);

        Assert.Equal((await SolveAsync("team,k80,v100\nZoë,1,3\nBob,1,3\nCy,1,3\n")).Answer(), printed.Answer());
        Assert.Contains("\"0:20:00\" is read as a duration of 1200 seconds", printed.Errors);
    }

    [Fact]
    public async Task Read_RichTextAndItsPronunciation_IsThePlainText() =>
        Assert.Equal(Teams.Answer, (await SolveAsync(Saved(sheet =>
        {
            IXLFormattedText<IXLRichText> name = sheet.Cell("A5").CreateRichText().ClearText();
            name.AddText("B").SetBold();
            name.AddText("ob");
            sheet.Cell("A5").GetRichText().Phonetics.Add("ボブ", 0, 3);
        }))).Answer());

    [Fact]
    public async Task Read_FromAPipe_GivesTheCleanAnswer()
    {
        using var pipe = System.IO.Pipelines.PipeReader.Create(new MemoryStream(Saved(_ => { }))).AsStream();

        Assert.Equal(Teams.Answer, (await new Invocation("solve - --supply 9,5 --format csv") { Input = pipe }.RunAsync()).Answer());
    }

    [Theory]
    [InlineData("xl/worksheets/sheet9.xml", 501, "unzipped, the workbook passes the limit of 500,000,000 bytes")]
    [InlineData("xl/worksheets/sheet9.xml", 4, "a cell passes the limit of 1,000,000 characters")]
    [InlineData("other/styles.xml", 31, "unzipped, its styles.xml passes the limit")]
    [InlineData("xl/workbook.bin", 0, "is a binary workbook (xlsb), which is not read; save it as xlsx")]
    public async Task Read_WhatTheArchiveGivesAway_IsRefusedUnparsed(string part, int megabytes, string problem)
    {
        using var grown = new MemoryStream();
        using (var to = new ZipArchive(grown, ZipArchiveMode.Create))
        {
            to.CreateEntry("[Content_Types].xml").Open().Dispose();
            using Stream filler = to.CreateEntry(part, CompressionLevel.Fastest).Open();
            byte[] megabyte = new byte[1_000_000];
            for (int written = 0; written < megabytes; written++)
            {
                filler.Write(megabyte);
            }
        }

        (await SolveAsync(grown.ToArray())).AssertRefused("t.csv", problem);
    }

    /// <summary>The teams from line 3 on, after a change.</summary>
    private static byte[] Saved(Action<IXLWorksheet> change)
    {
        using var workbook = new XLWorkbook();
        IXLWorksheet sheet = workbook.AddWorksheet("Teams");
        object[][] rows = [["team", "k80", "v100"], ["Zoë", 1.5, 2], ["Bob", 1200, 4000.5], ["Cy", 0.25, 0.5]];
        sheet.Cell("A3").InsertData(rows);
        change(sheet);
        using var content = new MemoryStream();
        workbook.SaveAs(content);
        return content.ToArray();
    }
}
