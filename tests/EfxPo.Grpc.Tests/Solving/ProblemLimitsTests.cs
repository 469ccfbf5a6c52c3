using System.Text.Json;
using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Solving;
using EfxPo.Grpc.Tests.Http;
using EfxPo.Grpc.Wire;
using Grpc.Core;

namespace EfxPo.Grpc.Tests.Solving;

public class ProblemLimitsTests(DefaultServer fixture) : IClassFixture<DefaultServer>
{
    private static readonly V1.Problem Example = Problems.Example.ToWire();

    private readonly TestServer _server = fixture.Server;

    public static TheoryData<string, string> Limits => new()
    {
        { "MaxProblemRows", "the problem has 100001 rows: the limit EfxPo:Limits:MaxProblemRows is 100000" },
        { "MaxKinds", "supply has 1001 kinds: the limit EfxPo:Limits:MaxKinds is 1000" },
        { "MaxCells", "integers has 2001000 cells: the limit EfxPo:Limits:MaxCells is 2000000" },
        { "MaxIdBytes", "id is 257 bytes: the limit EfxPo:Limits:MaxIdBytes is 256" },
    };

    [Theory]
    [MemberData(nameof(Limits))]
    public async Task Problem_PastALimit_IsRefusedByNameOnEveryEdge(string limit, string message)
    {
        V1.Problem problem = Past(limit);
        using var local = new LocalService();
        Task[] calls =
        [
            _server.Client.DivideAsync(new V1.DivideRequest { Problem = problem }).ResponseAsync,
            _server.Client.AuditAsync(new V1.AuditRequest { Problem = problem }).ResponseAsync,
            local.DivideAsync(new V1.DivideRequest { Problem = problem }, default),
            local.AuditAsync(new V1.AuditRequest { Problem = problem }, default),
        ];

        foreach (Task call in calls)
        {
            RpcException refused = await Assert.ThrowsAsync<RpcException>(() => call);
            Assert.Equal((StatusCode.ResourceExhausted, message, limit), (refused.StatusCode, refused.Status.Detail, refused.Trailers.GetValue("efxpo-limit")));
        }
    }

    [Theory]
    [InlineData("/v1/divide")]
    [InlineData("/v1/audit")]
    public async Task Json_PastALimit_NamesItInAMember(string route)
    {
        using HttpResponseMessage response = await _server.PostAsync(route, $"{new V1.DivideRequest { Problem = Past("MaxKinds") }}");

        var details = JsonElement.Parse(await response.Content.ReadAsStringAsync());
        Assert.Equal((413, "MaxKinds"), ((int)response.StatusCode, details.GetProperty("limit").GetString()));
    }

    [Theory]
    [MemberData(nameof(Limits))]
    public void Problem_PastALimit_IsChargedOnlyForItsBytes(string limit, string message)
    {
        var settings = new ServerSettings();
        using var request = Request.From(new V1.DivideStreamRequest { Problems = { Past(limit) } }, settings.Limits, new MemoryBudget(settings));

        _ = new DivideStreamJob(request, settings, solver: null!);

        Assert.True(request.Lease.Bytes < request.Length + 2048, message);
    }

    [Fact]
    public void LargestProblem_WithEveryList_FitsTheDefaultPod()
    {
        // A 2 GiB container's budget is 768 MiB.
        var settings = new ServerSettings { Limits = { MaxBytesInFlight = 768 << 20 } };
        foreach (int rows in new[] { 100_000, 2000 })
        {
            ulong[] cells = new ulong[2_000_000], each = new ulong[rows];
            V1.Problem problem = new ProblemCase(new ulong[cells.Length / rows], cells)
            { Weights = each, TotalCaps = each, TotalMinimums = each, Caps = cells, Minimums = cells, History = cells }.ToWire();
            using var divide = Request.From(new V1.DivideRequest { Problem = problem }, settings.Limits, new MemoryBudget(settings));
            using var audit = Request.From(new V1.AuditRequest { Problem = problem, Copies = { cells } }, settings.Limits, new MemoryBudget(settings));

            Assert.All<Job>(
                [new DivideJob(divide, settings, solver: null!), new AuditJob(audit, settings, solver: null!)],
                job => Assert.InRange(job.Request.Lease.Bytes, 50L * cells.Length, 720 << 20));
        }
    }

    [Fact]
    public async Task AnyList_PastTheLimitOnCells_IsNamed()
    {
        ulong[] many = new ulong[2_000_001];

        (await _server.Client.DivideAsync(new V1.DivideRequest { Problem = new(Example) { History = { many } } }).RefusalAsync())
            .AssertIs(StatusCode.ResourceExhausted, "history has 2000001 cells");
        (await _server.Client.AuditAsync(new V1.AuditRequest { Problem = Example, Copies = { many } }).RefusalAsync())
            .AssertIs(StatusCode.ResourceExhausted, "copies has 2000001 cells");
    }

    [Fact]
    public async Task Problem_WithAnUnknownField_IsInvalid()
    {
        (V1.Problem Problem, string Place)[] later =
            [(Example.WithField(12), "field 12 of the problem"), (new(Example) { Rules = Example.Rules.WithField(3) }, "field 3 of rules")];
        foreach ((V1.Problem problem, string place) in later)
        {
            (await _server.Client.DivideAsync(new V1.DivideRequest { Problem = problem }).RefusalAsync()).AssertIs(StatusCode.InvalidArgument, place);
            (await _server.Client.AuditAsync(new V1.AuditRequest { Problem = problem }).RefusalAsync()).AssertIs(StatusCode.InvalidArgument, place);
        }

        Assert.StartsWith("problem has no field \"vetoes\"", await _server.PostAsync("/v1/divide", """{"problem": {"vetoes": [1]}}""").ProblemAsync(400));
    }

    [Fact]
    public async Task Problem_Invalid_GetsTheLibrarysMessageAndNoTrailer()
    {
        ProblemCase negative = new([1, 1], []) { Doubles = [1, 2, -2.5, 4] };

        var refused = await Assert.ThrowsAsync<RpcException>(() => _server.Client.DivideAsync(new V1.DivideRequest { Problem = negative.ToWire() }).ResponseAsync);

        refused.Status.AssertIs(StatusCode.InvalidArgument, "values has -2.5 for row 1, kind 0");
        Assert.Null(refused.Trailers.GetValue("efxpo-limit"));
        (await _server.Client.DivideAsync(new V1.DivideRequest()).RefusalAsync()).AssertIs(StatusCode.InvalidArgument, "supply is empty");
        (await _server.Client.AuditAsync(new V1.AuditRequest { Problem = Example, Copies = { 1 } }).RefusalAsync())
            .AssertIs(StatusCode.InvalidArgument, "copies has length 1");
    }

    private static V1.Problem Past(string limit) => limit switch
    {
        "MaxProblemRows" => new ProblemCase([1], new ulong[100_001]).ToWire(),
        "MaxKinds" => new ProblemCase(new ulong[1001], new ulong[1001]).ToWire(),
        "MaxCells" => new ProblemCase(new ulong[1000], new ulong[2_001_000]).ToWire(),
        _ => Problems.Example.ToWire(new string('x', 257)),
    };
}
