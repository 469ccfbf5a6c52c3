using System.IO.Compression;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using EfxPo.Tables.Remarks;

namespace EfxPo.Grpc.Tests.Http;

/// <summary>What a browser cannot show. tests/page has the jobs themselves.</summary>
public class AnswerRouteTests(DefaultServer fixture) : IClassFixture<DefaultServer>
{
    private const string Route = "/page/answer";
    private const string Heirs = "heir,rings,paintings\nAnna,100,200\nBen,300,1000\nCara,300,800";

    private readonly TestServer _server = fixture.Server;

    [Fact]
    public async Task Page_HasAControlForEverySetting()
    {
        string controls = await Web.Client.GetStringAsync(new Uri(_server.Process.Http, "/page/settings.js"));

        Assert.All(
            Enum.GetValues<Setting>(),
            setting => Assert.Contains($"\n    {JsonNamingPolicy.CamelCase.ConvertName($"{setting}")}: {{", controls));
    }

    // Links that users keep hold these: the start of the SHA-256 of "1x1,1;1x1,1;1x1,1;" and "1x3,0;1x0,2;1x0,1;".
    [Theory]
    [InlineData("{}", "d35486b2ce6a2795")]
    [InlineData("""{"isStored":true}""", "352be15f6165e92d")]
    public async Task Divide_Digest_IsOfWhoGetsWhatAndNeverChanges(string more, string digest)
    {
        JsonElement reply = await AskAsync(Body(Heirs, more));

        Assert.Equal(digest, reply.GetProperty("answer").GetProperty("digest").GetString());
        await _server.WaitUntilIdleAsync();
    }

    [Theory]
    [InlineData("""{"rounds":0}""")]
    [InlineData("""{"rounds":1001}""")]
    [InlineData("""{"row":-1}""")]
    [InlineData("""{"goal":"audit"}""")]
    [InlineData("""{"goal":7}""")]
    [InlineData("""{"lottery":7}""")]
    [InlineData("""{"lottery":"18446744073709551616"}""")]
    [InlineData("""{"histories":null}""")]
    [InlineData("""{"histories":[null]}""")]
    [InlineData("""{"histories":[{"name":"a"}]}""")]
    [InlineData("""{"allocation":{"name":"a","content":""}}""")]
    public async Task Divide_MalformedBody_IsTheCallersMistake(string more) =>
        Assert.Contains("reload the page", await _server.PostAsync(Route, Body(Heirs, more)).ProblemAsync(400));

    [Fact]
    public async Task Divide_BadHistory_IsRefusedByItsOwnName()
    {
        string more = JsonSerializer.Serialize(
            new { histories = new[] { new { name = "the table 2", content = "heir,rings,paintings\nAnna,1,x"u8.ToArray() } } });
        JsonElement refusal = (await AskAsync(Body(Heirs, more))).GetProperty("refusal");

        Assert.StartsWith("the table 2, line 2", refusal.GetProperty("text").GetString());
        Assert.Equal(0, refusal.GetProperty("line").GetInt32());
    }

    [Theory]
    [InlineData(200, "{}", 0, 200)]
    [InlineData(1000, "{}", 0, 166)]
    [InlineData(1000, """{"goal":"explain","row":990}""", 990, 10)]
    public async Task Divide_Explains_AsManyRowsAsTakeAMoment(int rows, string more, int first, int count)
    {
        JsonElement answer = (await AskAsync(Body(Rows(rows), more))).GetProperty("answer");

        Assert.Equal(
            Enumerable.Range(first, count),
            answer.GetProperty("explanations").EnumerateArray().Select(each => each.GetProperty("row").GetInt32()));
    }

    [Fact]
    public async Task Divide_PastALimit_NamesItAndFreesItsMemory()
    {
        await using TestServer server = await TestServer.StartAsync(
            ("EfxPo__Limits__MaxKinds", "3"),
            ("EfxPo__Limits__MaxProblemRows", "500"),
            ("EfxPo__Limits__MaxCells", "90000"),
            ("EfxPo__Limits__MaxInstances", "500"),
            ("EfxPo__Limits__MaxBytesInFlight", "8000000"));
        (string Limit, string Body)[] cases =
        [
            ("MaxKinds", Body("Name,A,B,C,D\nAda,1,2,3,4", """{"goal":"read"}""")),
            ("MaxProblemRows", Body(Rows(501), "{}")),
            ("MaxCells", Body(Rows(100), """{"rounds":301}""")),
            ("MaxInstances", Body(Rows(2), """{"rounds":501}""")),
            ("MaxBytesInFlight", Body(Rows(100), """{"rounds":300}""")),
        ];

        foreach ((string limit, string body) in cases)
        {
            Assert.Contains(limit, await server.PostAsync(Route, body).ProblemAsync(413));
        }

        await server.PostAsync(Route, Body(Rows(100), """{"rounds":3}""")).JsonAsync();
        await server.WaitUntilIdleAsync();
    }

    [Fact]
    public async Task Divide_RoundsOutlastAStream_IsRefused()
    {
        await using TestServer server = await TestServer.StartAsync(("EfxPo__Timeouts__MaxStreamAge", "00:00:00.001"));

        Assert.Contains(
            "MaxStreamAge", await server.PostAsync(Route, Body(Rows(100), """{"rounds":1000}""")).ProblemAsync(413));
        await server.WaitUntilIdleAsync();
    }

    [Fact]
    public async Task Read_WorkbookThatUnzipsPastAMessage_IsRefused()
    {
        using var workbook = new MemoryStream();
        await using (var zip = new ZipArchive(workbook, ZipArchiveMode.Create, leaveOpen: true))
        {
            zip.CreateEntry("[Content_Types].xml");
            await using Stream part = await zip.CreateEntry("xl/sheet.xml").OpenAsync(TestContext.Current.CancellationToken);
            await part.WriteAsync(new byte[(64 << 20) + 1], TestContext.Current.CancellationToken);
        }

        JsonElement reply = await AskAsync(JsonSerializer.Serialize(new { content = workbook.ToArray(), settings = new { } }));

        Assert.Contains("limit of 67,108,864", reply.GetProperty("refusal").GetProperty("text").GetString());
    }

    private static string Rows(int count) => "Name,A,B,C" + string.Concat(
        Enumerable.Range(0, count).Select(row => $"\nn{row},{1 + (row % 7)},{1 + (row % 5)},{4 + (row % 11)}"));

    private static string Body(string table, string more)
    {
        JsonNode body = JsonNode.Parse(more)!;
        body["goal"] ??= "divide";
        body["content"] = Convert.ToBase64String(Encoding.UTF8.GetBytes(table));
        body["settings"] = new JsonObject { ["supply"] = table == Heirs ? "3,3" : "40" };
        return body.ToJsonString();
    }

    private async Task<JsonElement> AskAsync(string body) =>
        JsonElement.Parse(await _server.PostAsync(Route, body).JsonAsync());
}
