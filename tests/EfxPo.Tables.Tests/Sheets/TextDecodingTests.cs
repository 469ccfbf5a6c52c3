using System.Text;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables.Tests.Sheets;

public sealed class TextDecodingTests
{
    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public void Decode_Unicode_GivesTheCleanAnswer(string name, bool marked)
    {
        var read = Read.Of(Encode(name, (marked ? "\ufeff" : "") + Teams.Table));

        Assert.Equal((Teams.Agents, ""), (read.Agents, read.Notes));
    }

    [Fact]
    public void Decode_Windows1252_GivesTheCleanAnswerAndSaysSo()
    {
        var read = Read.Of(Encode("windows-1252", Teams.Table.Replace("Cy", "Cy’s €")));

        Assert.Equal(Teams.Agents.Replace("Cy", "Cy’s €"), read.Agents);
        Assert.Contains("line 2: the text is not UTF-8, so it is read as Windows-1252", read.Notes);
    }

    [Fact]
    public void Decode_OtherCodePage_IsRefusedUntilNamed()
    {
        byte[] table = Encode("windows-1251", Teams.Table.Replace("Zoë", "Мария"));

        Read.Of(table).AssertRefused("t, line 2", "Encoding");
        Assert.Equal(Teams.Agents.Replace("Zoë", "Мария"), Read.Of(table, "Encoding=windows-1251").Agents);
    }

    [Fact]
    public void Decode_StrayByteInUtf8_NamesItsLine() =>
        Read.Of([.. Read.Bytes(Teams.Table), 0xE9, .. ",1,1"u8]).AssertRefused("line 5", "not UTF-8");

    [Fact]
    public void Decode_CutOffUtf16_IsRefused() =>
        Read.Of(Encode("utf-16", "\ufeff" + Teams.Table)[..^1]).AssertRefused("not valid utf-16");

    [Fact]
    public void Decode_Binary_IsRefused() =>
        Read.Of([0x1F, 0x8B, 8, 0, 0xF3, 0x48, 0xCD, 0xC9, 2, 0, 7]).AssertRefused("is not a table");

    private static byte[] Encode(string name, string text) =>
        Assert.IsAssignableFrom<Encoding>(TextDecoding.Named(name)).GetBytes(text);
}
