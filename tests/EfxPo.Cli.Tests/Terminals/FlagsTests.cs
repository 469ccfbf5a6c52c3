using EfxPo.Cli.Terminals;
using EfxPo.Tables.Remarks;

namespace EfxPo.Cli.Tests.Terminals;

public class FlagsTests
{
    [Theory]
    [InlineData("quota", "quota")]
    [InlineData("Max shifts", "'Max shifts'")]
    [InlineData("Ann's $(cap)", @"'Ann'\''s $(cap)'")]
    public void Word_HeadingInAdvice_IsOneWordForAShell(string heading, string typed) => Assert.EndsWith(
        $"; pass --cap-column {typed}", Flags.Word(new Remark(new Place("a.csv"), "has caps", new WayOut(Setting.CapColumn, heading))));
}
