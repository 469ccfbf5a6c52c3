using System.Text.Json.Nodes;

namespace EfxPo.Cli.Tests.Reports;

public sealed class JsonReportTests
{
    [Fact]
    public async Task Write_LargestSupply_HasTheDocumentedShapeAndEveryDigit()
    {
        Printed printed = await new Invocation($"solve - --supply {ulong.MaxValue},1 --format json")
        {
            Input = new MemoryStream(Invocation.Utf8("team,k80,v100\n=Zoë,0,1\n<b>,1,0\n")),
        }.RunAsync();

        var expected = JsonNode.Parse("""
            {
              "goods": { "first": "k80", "second": "v100" },
              "supply": { "first": 18446744073709551615, "second": 1 },
              "agents": [
                { "name": "=Zoë", "first": 0, "second": 1, "count": 1 },
                { "name": "<b>", "first": 18446744073709551615, "second": 0, "count": 1 }
              ],
              "segments": [
                { "first": 18446744073709551615, "second": 0, "count": 1 },
                { "first": 0, "second": 1, "count": 1 }
              ]
            }
            """);
        Assert.Equal(expected!.ToJsonString(), JsonNode.Parse(printed.Answer())!.ToJsonString());
    }
}
