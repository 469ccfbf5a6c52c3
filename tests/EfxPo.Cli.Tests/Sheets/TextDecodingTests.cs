using System.Text;
using EfxPo.Tables.Sheets;
using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests.Sheets;

public sealed class TextDecodingTests
{
    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public async Task Decode_Unicode_GivesTheCleanAnswer(string name, bool marked)
    {
        Printed printed = await SolveAsync(Encode(name, (marked ? "\ufeff" : "") + Teams.Table));

        Assert.Equal((Teams.Answer, ""), (printed.Answer(), printed.Errors));
    }

    [Fact]
    public async Task Decode_Windows1252_GivesTheCleanAnswerAndSaysSo()
    {
        Printed printed = await SolveAsync(Encode("windows-1252", Teams.Table.Replace("Cy", "Cy’s €")));

        Assert.Equal(Teams.Answer.Replace("Cy", "Cy’s €"), printed.Answer());
        Assert.Contains("line 2: the text is not UTF-8, so it is read as Windows-1252", printed.Errors);
    }

    [Fact]
    public async Task Decode_OtherCodePage_IsRefusedUntilNamed()
    {
        byte[] table = Encode("windows-1251", Teams.Table.Replace("Zoë", "Мария"));

        (await SolveAsync(table)).AssertRefused("t.csv, line 2", "--encoding");
        Assert.Equal(Teams.Answer.Replace("Zoë", "Мария"), (await SolveAsync(table, "--encoding windows-1251")).Answer());
    }

    [Fact]
    public async Task Decode_StrayByteInUtf8_NamesItsLine() =>
        (await SolveAsync([.. Utf8(Teams.Table), 0xE9, .. ",1,1"u8])).AssertRefused("line 5", "not UTF-8");

    [Fact]
    public async Task Decode_CutOffUtf16_IsRefused() =>
        (await SolveAsync(Encode("utf-16", "\ufeff" + Teams.Table)[..^1])).AssertRefused("not valid utf-16");

    [Fact]
    public async Task Decode_Binary_IsRefused() =>
        (await SolveAsync([0x1F, 0x8B, 8, 0, 0xF3, 0x48, 0xCD, 0xC9, 2, 0, 7])).AssertRefused("is not a table");

    private static byte[] Encode(string name, string text) =>
        Assert.IsAssignableFrom<Encoding>(TextDecoding.Named(name)).GetBytes(text);
}
