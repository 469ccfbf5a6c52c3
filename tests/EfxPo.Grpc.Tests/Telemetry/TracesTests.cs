using EfxPo.Grpc.Telemetry;
using Grpc.Core;

namespace EfxPo.Grpc.Tests.Telemetry;

public sealed class TracesTests(TracesTests.Traced traced) : IClassFixture<TracesTests.Traced>, IAsyncLifetime
{
    private const string TraceId = "0af7651916cd43dd8448eb211c80319c", ParentId = "b7ad6b7169203331";

    private readonly OtlpCollector _collector = traced.Collector;
    private readonly TestServer _server = traced.Server;

    /// <summary>Each test waits for its last span, so none comes after this.</summary>
    public async ValueTask InitializeAsync()
    {
        await _server.Process.ForgetAsync();
        _collector.Traces.Clear();
    }

    public ValueTask DisposeAsync() => default;

    [Theory]
    [InlineData(Construction.FewGoods, "preprocess encode")]
    [InlineData(Construction.LeftmostSplit, "preprocess check_extremes encode")]
    [InlineData(Construction.SplitInSearchT, "preprocess check_extremes search_t encode")]
    [InlineData(Construction.ReallocationWithinT, "preprocess check_extremes search_t search_k reallocate encode")]
    public async Task Solve_HasASpanForEachPhaseThatRan(Construction exit, string phases)
    {
        await _server.Client.SolveAsync(
            new V1.SolveRequest { Instance = TestVector.All.First(vector => vector.Exit == exit).Case.ToWire() },
            new Metadata { { "traceparent", $"00-{TraceId}-{ParentId}-01" } });

        ExportedSpan call = await _collector.CallSpanAsync();
        ExportedSpan solve = Assert.Single(_collector.Spans(), span => span.Parent == call.Id && span.Name == "efxpo.solve");
        Assert.Equal((TraceId, ParentId), (call.TraceId, call.Parent));
        Assert.Equal(["efxpo.rows", "efxpo.agents", "efxpo.construction", "efxpo.swapped", "efxpo.probes"], solve.Attributes);
        Assert.Equal(phases.Split(' ').Select(phase => $"efxpo.{phase}"), _collector.Spans().Where(s => s.Parent == solve.Id).Select(s => s.Name));
    }

    [Theory]
    [InlineData(2, "receive solve send")]
    [InlineData(10_000, "receive wait solve send")]
    public async Task Solve_HasSpansAroundItsSolve(int rows, string steps)
    {
        await _server.Client.SolveAsync(new V1.SolveRequest { Instance = Messages.RandomInstance(rows) });

        ExportedSpan call = await _collector.CallSpanAsync();
        Assert.Equal(steps.Split(' ').Select(step => $"efxpo.{step}"), _collector.Spans().Where(s => s.Parent == call.Id).Select(s => s.Name));
    }

    [Theory]
    [InlineData(null, "INVALID_ARGUMENT", false)]
    [InlineData("zstd", "UNIMPLEMENTED", true)]
    public async Task Call_ThatFails_IsAnErrorOnlyIfTheConventionsSaySo(string? encoding, string status, bool isError)
    {
        await RawCall.SendAsync(_server.Process.Grpc, "Solve", [0], encoding);

        ExportedSpan call = await _collector.CallSpanAsync();
        Dictionary<string, string?> attributes = call.Attributes.Zip(call.Texts).ToDictionary();
        Assert.Equal((isError, isError ? status : null), (call.IsError, attributes.GetValueOrDefault("error.type")));
        Assert.Equal(("grpc", status, "127.0.0.1"), (attributes["rpc.system.name"], attributes["rpc.response.status_code"], attributes["server.address"]));
        Assert.Equal(("grpc", "efxpo.v1.AllocationService", "Solve"), (attributes["rpc.system"], attributes["rpc.service"], attributes["rpc.method"]));
        Assert.Contains("rpc.grpc.status_code", call.Attributes);
    }

    [Theory]
    [InlineData("00", "", true)]
    [InlineData("01", "", true)]
    [InlineData("cc", "-what-comes-next", true)]
    [InlineData("cc", "x", false)]
    [InlineData("00", "-more", false)]
    [InlineData("ff", "", false)]
    public void Parse_Traceparent_TakesLaterVersions(string version, string rest, bool isValid) =>
        Assert.Equal(isValid, Traces.Parse($"{version}-{TraceId}-{ParentId}-01{rest}").TraceId.ToString() == TraceId);

    [Fact]
    public async Task SolveStream_EachMessage_IsABatchLinkedToTheCall()
    {
        string[] parents = [$"00-{TraceId}-{ParentId}-01", "", "nonsense", $"00-{TraceId}-{ParentId}-00"];

        using SolveStream stream = _server.Client.SolveStream();
        await stream.ExchangeAsync(parents.Select(parent =>
            new V1.SolveStreamRequest { Traceparent = parent, Instances = { Enumerable.Repeat(Messages.RandomInstance(1000), 10) } }));

        ExportedSpan call = await _collector.CallSpanAsync();
        ExportedSpan[] batches = [.. _collector.Spans().Where(span => span.Name == "efxpo.batch")];
        Assert.Equal([ParentId, "", ""], batches.Select(batch => batch.Parent));
        Assert.Equal(TraceId, batches[0].TraceId);
        Assert.Equal(4, batches.Append(call).DistinctBy(span => span.TraceId).Count());
        Assert.All(batches, batch =>
        {
            Assert.Equal([call.Id], batch.Links);
            Assert.Equal(
                ["efxpo.receive", "efxpo.solve", "efxpo.solve", "efxpo.solve", "efxpo.wait"],
                _collector.Spans().Where(s => s.Parent == batch.Id).Select(s => s.Name).Order());
        });
    }

    [Fact]
    public async Task Sweep_PreprocessesOnce()
    {
        V1.Instance example = Messages.Example.ToWire();

        using var sweep = _server.Client.Sweep(new V1.SweepRequest { Agents = example.Agents, Supplies = { example.Supply, example.Supply } });
        await sweep.ResponseStream.ReadAllAsync().ToListAsync();

        ExportedSpan call = await _collector.CallSpanAsync();
        ExportedSpan batch = Assert.Single(_collector.Spans(), span => span.Parent == call.Id && span.Name == "efxpo.batch");
        Assert.Equal(["efxpo.preprocess", "efxpo.solve", "efxpo.solve"], _collector.Spans().Where(s => s.Parent == batch.Id).Select(s => s.Name));
    }

    [Fact]
    public async Task DivideAndAudit_HaveASpanForEachPhaseAndAreCounted()
    {
        V1.Problem example = Problems.Example.ToWire();
        using var stream = _server.Client.DivideStream();

        V1.Division division = (await _server.Client.DivideAsync(new V1.DivideRequest { Problem = example })).Division;
        await _server.Client.AuditAsync(new V1.AuditRequest { Problem = example, Copies = { division.Copies } });
        await stream.ExchangeAsync([new V1.DivideStreamRequest { Traceparent = $"00-{TraceId}-{ParentId}-01", Problems = { example, new V1.Problem() } }]);

        await Wait.UntilAsync(() => _collector.Spans().Count(span => span.Name.Contains("AllocationService")) == 3);
        ExportedSpan[] Under(ExportedSpan parent) => [.. _collector.Spans().Where(span => span.Parent == parent.Id)];
        ExportedSpan[] Children(string parent, string name) =>
            [.. Under(_collector.Spans().Single(span => span.Name.EndsWith(parent, StringComparison.Ordinal))).Where(span => span.Name == name)];
        string PhasesOf(ExportedSpan parent) => string.Join(' ', Under(parent).Select(span => span.Name["efxpo.".Length..]));
        ExportedSpan divide = Children("/Divide", "efxpo.divide").Single();
        Assert.Equal(["efxpo.rows", "efxpo.kinds", "efxpo.guarantee"], divide.Attributes);
        Assert.Equal("preprocess exchange check grade encode", PhasesOf(divide));
        Assert.Matches("^preprocess .+ encode$", PhasesOf(Children("/Audit", "efxpo.audit").Single()));
        Assert.Equal([(TraceId, "envy_free"), (TraceId, "invalid_instance")], Children("efxpo.batch", "efxpo.divide").Select(span => (span.TraceId, span.Texts[^1])));

        Assert.Equal(2, await _server.Process.MetricAsync("efxpo_instances_total", "construction=\"divide\",outcome=\"solved\""));
        Assert.Equal(1, await _server.Process.MetricAsync("efxpo_instances_total", "invalid_instance"));
        Assert.Equal(18, await _server.Process.MetricAsync("efxpo_problem_cells_sum"));
        Assert.Equal(2, await _server.Process.MetricAsync("efxpo_divide_duration_seconds_count", "guarantee=\"envy_free\""));
    }

    public sealed class Traced : IAsyncLifetime
    {
        public OtlpCollector Collector { get; private set; } = null!;

        public TestServer Server { get; private set; } = null!;

        public async ValueTask InitializeAsync()
        {
            Collector = await OtlpCollector.StartAsync();
            Server = await TestServer.StartAsync(
                ("OTEL_EXPORTER_OTLP_ENDPOINT", Collector.Url), ("EfxPo__Tracing__InstancesPerBatch", "3"), ("OTEL_BSP_SCHEDULE_DELAY", "50"));
        }

        public async ValueTask DisposeAsync()
        {
            await Server.DisposeAsync();
            await Collector.DisposeAsync();
        }
    }
}
