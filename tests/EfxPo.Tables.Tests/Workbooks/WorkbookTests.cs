using System.IO.Compression;
using System.Text;
using ClosedXML.Excel;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables.Tests.Workbooks;

public sealed class WorkbookTests
{
    [Fact]
    public void Read_TitleFormatsAndTextNumbers_GiveTheCleanAnswer()
    {
        byte[] workbook = Saved(sheet =>
        {
            sheet.Cell("A1").Value = "GPU plan";
            sheet.Range("B5:C5").Style.NumberFormat.Format = "#,##0";
            sheet.Cell("C6").Style.NumberFormat.Format = "0%";
            sheet.Cell("B4").Value = " 1,5 ";
            sheet.Cell("F4").Value = "ask Zoë again";
        });

        Assert.Equal(Teams.Agents, Read.Of(workbook).Agents);
    }

    [Fact]
    public void Read_StoredNumbers_AreNeverAmbiguousAndIgnoreTheDecimalMark()
    {
        byte[] workbook = Saved(sheet => sheet.Cell("B4").Value = 1.501);

        Assert.Equal(Teams.Agents.Replace("1.5:", "1.501:"), Read.Of(workbook, "DecimalMark=comma").Agents);
    }

    [Fact]
    public void Read_NumbersAndDatesAsNames_LookAsTheyDoInTheSheet()
    {
        byte[] workbook = Saved(sheet =>
        {
            sheet.Cell("A4").Value = 20240017;
            sheet.Cell("A5").Value = new DateTime(2024, 3, 1);
        });

        Assert.Equal(
            Teams.Agents.Replace("Zoë", "20240017").Replace("Bob", "2024-03-01"), Read.Of(workbook).Agents);
    }

    [Fact]
    public void Read_DateOrErrorAsValue_NamesTheCell()
    {
        Read.Of(Saved(sheet => sheet.Cell("C5").Value = new DateTime(2024, 1, 5)))
            .AssertRefused("line 5, column \"v100\"", "\"2024-01-05\" is not a number");
        Read.Of(Saved(sheet => sheet.Cell("B6").Value = XLError.DivisionByZero))
            .AssertRefused("line 6, column \"k80\"", "holds an error");
    }

    [Fact]
    public void Read_SeveralSheets_TakesTheFirstVisibleTableOrTheOneNamed()
    {
        byte[] workbook = Saved(sheet =>
        {
            sheet.CopyTo("Later").Cell("A4").Value = "Ann";
            sheet.Workbook.AddWorksheet("Lists", 1).Hide().Range("A1:B2").Value = 1;
            sheet.Workbook.AddWorksheet("Read me", 1).Cell("A1").Value = "Fill in the next sheet";
            sheet.Workbook.AddWorksheet("Blank", 2);
        });

        var first = Read.Of(workbook);
        Assert.Equal(Teams.Agents, first.Agents);
        Assert.Contains("sheet \"Teams\" is read; set Sheet with one of \"Read me\"", first.Notes);
        Assert.Equal(Teams.Agents.Replace("Zoë", "Ann"), Read.Of(workbook, "Sheet=later").Agents);
        Read.Of(workbook, "Sheet=Gone").AssertRefused("no sheet \"Gone\"", "\"Teams\", \"Later\"");
    }

    [Fact]
    public void Read_CutOffFile_IsRefused() =>
        Read.Of(Saved(_ => { })[..500]).AssertRefused("t cannot be read as a workbook");

    [Fact]
    public void Read_SheetOfATextFile_IsRefused() =>
        Read.Of(Teams.Table, "Sheet=Teams").AssertRefused("is not a workbook");

    [Theory]
    [InlineData("h:mm")]
    [InlineData("[h]:mm:ss")]
    [InlineData("mm:ss.0")]
    public void Read_Durations_AreWholeSecondsWhateverTheirFormat(string format)
    {
        // As fractions of a day, these three would not be exactly in one ratio.
        byte[] workbook = Saved(sheet =>
        {
            sheet.Cell("B4").InsertData(new[] { new[] { 1 / 72.0, 1 / 24.0 }, [1 / 24.0, 1 / 8.0], [5 / 24.0, 5 / 8.0] });
            sheet.Range("B4:C6").Style.NumberFormat.Format = format;
        });

        var read = Read.Of(workbook);

        Assert.Equal("Zoë=1200:3600 Bob=3600:10800 Cy=18000:54000", read.Agents);
        Assert.Contains("\"0:20:00\" is read as a duration of 1200 seconds", read.Notes);
    }

    [Fact]
    public void Read_RichTextAndItsPronunciation_IsThePlainText() =>
        Assert.Equal(Teams.Agents, Read.Of(Saved(sheet =>
        {
            IXLFormattedText<IXLRichText> name = sheet.Cell("A5").CreateRichText().ClearText();
            name.AddText("B").SetBold();
            name.AddText("ob");
            sheet.Cell("A5").GetRichText().Phonetics.Add("ボブ", 0, 3);
        })).Agents);

    [Theory]
    [InlineData("xl/worksheets/sheet9.xml", 501, "unzipped, the workbook passes the limit of 500,000,000 bytes")]
    [InlineData("xl/worksheets/sheet9.xml", 4, "a cell passes the limit of 1,000,000 characters")]
    [InlineData("other/styles.xml", 31, "unzipped, its styles.xml passes the limit")]
    [InlineData("xl/workbook.bin", 0, "is a binary workbook (xlsb), which is not read; save it as xlsx")]
    public void Read_WhatTheArchiveGivesAway_IsRefusedUnparsed(string part, int megabytes, string problem)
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

        Read.Of(grown.ToArray()).AssertRefused("t", problem);
    }

    [Fact]
    public void Read_FromAPipe_GivesTheCleanAnswer()
    {
        using Stream pipe = System.IO.Pipelines.PipeReader.Create(new MemoryStream(Saved(_ => { }))).AsStream();

        Assert.Equal(4, TableFile.Read(pipe, new Reading("t", _ => { }), new TableSettings()).Rows);
    }

    [Theory]
    [InlineData("<r/>", 10_000_000, "a cell passes the limit of 500,000 pieces")]
    [InlineData("<r><t>0123456789</t></r>", 200_000, "a cell passes the limit of 1,000,000 characters")]
    [InlineData("<r>", 1_000_000, "nested too deeply")]
    public void Read_SharedStringWithoutEnd_IsRefusedInLittleMemory(string run, int runs, string refusal)
    {
        byte[] workbook = Written("", $"<si>{new StringBuilder().Insert(0, run, runs)}</si>");
        long before = GC.GetAllocatedBytesForCurrentThread();

        Read.Of(workbook).AssertRefused(refusal);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000_000);
    }

    [Theory]
    [InlineData("<c t='s'><v>0</v></c>", "characters")]
    [InlineData("<c r='XFD1'><v>1</v></c>", "cells")]
    public void Read_FewBytesThatStandForMany_StayWithinWhatWasForetold(string cell, string unit)
    {
        byte[] workbook = Written(string.Concat(Enumerable.Repeat($"<row>{cell}</row>", 1000)), $"<si><t>{new string('a', 30_000)}</t></si>");
        long before = GC.GetAllocatedBytesForCurrentThread();

        Read.Of(workbook).AssertRefused("the table passes the limit of", unit);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, TableReader.MemoryFor(workbook, new TableLimits()));
    }

    [Fact]
    public void Read_PastALimitThatWasSet_IsRefused() =>
        Read.Of(Saved(_ => { }), limits: new TableLimits { WorkbookBytes = 1000 }).AssertRefused("passes the limit of 1,000 bytes");

    [Theory]
    [InlineData("<c><f>1-1</f><v>0</v></c><c><f>1+1</f><v>2</v></c><c><v>4</v></c>", "Ann=0:2")]
    [InlineData("<c><v>1</v></c><c><v>2</v></c><c t='str'><f>\"\"</f><v></v></c>", "Ann=1:2")]
    [InlineData("<c><v>1</v></c><c><v>2</v></c><c><v>4</v></c><c t='e'><v>#N/A</v></c>", "Ann=1:2")]
    public void Read_FormulaThatWasWorkedOutOrIsNotNeeded_IsNoFlaw(string cells, string agents)
    {
        static string Texts(params string[] texts) => string.Concat(texts.Select(text => $"<c t='str'><v>{text}</v></c>"));

        byte[] workbook = Written($"<row>{Texts("name", "a", "b", "max")}</row><row>{Texts("Ann")}{cells}</row>", "");

        Assert.Equal(agents, Read.Of(workbook, "CapColumn=max", Stance.Divide).Agents);
    }

    [Fact]
    public void Read_OldFormat_IsForTheToolAlone()
    {
        List<string> notes = [];

        AgentTable table = AsTheTool(Read.Bytes("old.xls"), "", notes);

        Assert.Equal(("Ada", "18000"), (table.Names[0], $"{table.Values.Of(0, 0)}"));
        Assert.Contains(notes, note => note.Contains("line 3: this row is hidden"));
        Read.Of("old.xls").AssertRefused("is an xls workbook", "save it as xlsx");
    }

    // Written by xlwt, and by Gnumeric, which puts so short a workbook in small sectors.
    [Theory]
    [InlineData("cap-error.xls", "t, line 3")]
    [InlineData("formula-errors.xls", "t, sheet \"g1.csv\", line 2")]
    public void Read_ErrorInOldFormat_IsNoEmptyCell(string file, string place)
    {
        TableException refused = Assert.Throws<TableException>(() => AsTheTool(Read.Bytes(file), "CapColumn=max", []));

        Assert.StartsWith($"{place}, column \"max\": the cell holds an error", Read.Word(refused.Refusal));
        Assert.Equal(3, AsTheTool(Read.Bytes(file), "Columns=k80,v100", []).Rows);
    }

    private static AgentTable AsTheTool(byte[] file, string said, List<string> notes)
    {
        TableSettings settings = Read.Settings(said, Stance.Solve);
        return AgentTable.Read(TableFile.Read(new MemoryStream(file), new Reading("t", note => notes.Add(Read.Word(note))), settings), settings);
    }

    /// <summary>A workbook with no more parts than it needs, which asks to have its formulas worked out.</summary>
    private static byte[] Written(string rows, string strings)
    {
        static string Relations(params string[] parts) =>
            $"<Relationships>{string.Concat(parts.Select(part => $"<Relationship Id='{part}' Type='x/{part}' Target='{part}.xml'/>"))}</Relationships>";

        using var content = new MemoryStream();
        using (var archive = new ZipArchive(content, ZipArchiveMode.Create))
        {
            foreach ((string name, string xml) in new[]
            {
                ("[Content_Types].xml", "<Types/>"),
                ("_rels/.rels", Relations("officeDocument")),
                ("_rels/officeDocument.xml.rels", Relations("worksheet", "sharedStrings")),
                ("officeDocument.xml", "<workbook><sheets><sheet name='s' id='worksheet'/></sheets><calcPr fullCalcOnLoad='1'/></workbook>"),
                ("worksheet.xml", $"<worksheet><sheetData>{rows}</sheetData></worksheet>"),
                ("sharedStrings.xml", $"<sst>{strings}</sst>"),
            })
            {
                using var part = new StreamWriter(archive.CreateEntry(name, CompressionLevel.Fastest).Open());
                part.Write(xml);
            }
        }

        return content.ToArray();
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
