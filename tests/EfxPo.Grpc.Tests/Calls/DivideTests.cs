using CsCheck;
using EfxPo.Grpc.Solving;
using EfxPo.Grpc.Tests.Http;
using EfxPo.Grpc.Tests.Wire;
using Google.Protobuf;
using Grpc.Core;

namespace EfxPo.Grpc.Tests.Calls;

/// <summary>Divide, its stream and Audit on the real server, beside the library.</summary>
public class DivideTests(DefaultServer fixture) : IClassFixture<DefaultServer>
{
    private static readonly Gen<ProblemCase> Mixed = Gen.OneOf(
        ProblemCases.Tiny, ProblemCases.Any(6, 4).WithHistory(), ProblemCases.Tiny.WithBounds());

    private readonly TestServer _server = fixture.Server;

    [Fact]
    public async Task Divide_Example_GivesEachRowItsFavourite()
    {
        const string Json = """{"problem": {"supply": [2, 2, 2], "values": [5, 1, 1, 1, 5, 1, 1, 1, 5]}}""";

        V1.Division division = V1.DivideResponse.Parser.ParseJson(await _server.PostAsync("/v1/divide", Json).JsonAsync()).Division;

        Assert.Equal([2, 0, 0, 0, 2, 0, 0, 0, 2], division.Copies);
        Assert.Equal([0, 0, 0], division.LeftOver);
        Assert.Equal(V1.Guarantee.EnvyFree, division.Guarantee);
    }

    [Fact]
    public async Task Divide_OnEveryEdge_IsTheLibrarysAnswer()
    {
        using var local = new LocalService();
        foreach (ProblemCase problem in Mixed.Seeded(60).Append(Problems.Random(5000, 8)))
        {
            var request = new V1.DivideRequest { Problem = problem.ToWire() };
            V1.DivisionResult expected = problem.Expected();
            if (expected.Error is { Message: var message })
            {
                (await _server.Client.DivideAsync(request).RefusalAsync()).AssertIs(StatusCode.InvalidArgument, message);
                Assert.Equal(message, await _server.PostAsync("/v1/divide", $"{request}").ProblemAsync(400));
                continue;
            }

            Assert.Equal(expected.Division, (await _server.Client.DivideAsync(request)).Division);
            Assert.Equal(expected.Division, (await local.DivideAsync(request, default)).Division);
            Assert.Equal(expected.Division, V1.DivideResponse.Parser.ParseJson(await _server.PostAsync("/v1/divide", $"{request}").JsonAsync()).Division);
        }
    }

    [Fact]
    public async Task DivideStream_RaggedBatches_AnswerEachProblemInOrder()
    {
        ProblemCase[] problems = [.. Mixed.Seeded(300).Select((problem, i) => i % 50 == 7 ? problem with { Weights = new ulong[problem.Rows] } : problem)];
        V1.Problem[] sent = [.. problems.Select((problem, i) => problem.ToWire($"é{i}"))];
        using var stream = _server.Client.DivideStream();

        List<V1.DivideStreamResponse> replies = await stream.ExchangeAsync(
            new[] { ..1, 1..1, 1..40, 40.. }.Select(range => new V1.DivideStreamRequest { Problems = { sent[range] } }));

        Assert.Equal(problems.Select((problem, i) => problem.Expected($"é{i}")), replies.SelectMany(reply => reply.Results));
        Assert.All(replies, reply => Assert.NotEmpty(reply.Results));
    }

    [Fact]
    public async Task DivideStream_ProblemThatIsRefused_SparesItsNeighbours()
    {
        V1.Problem good = Problems.Example.ToWire();
        V1.Problem[] sent = [good, good.WithField(12), new ProblemCase(new ulong[1001], new ulong[1001]).ToWire(), new(), good];
        using var stream = _server.Client.DivideStream();

        V1.DivisionResult[] results = [.. (await stream.ExchangeAsync([new V1.DivideStreamRequest { Problems = { sent } }])).SelectMany(reply => reply.Results)];

        Assert.Equal(
            [null, V1.ErrorCode.InvalidInstance, V1.ErrorCode.LimitExceeded, V1.ErrorCode.InvalidInstance, null],
            results.Select(result => result.Error?.Code));
        Assert.Equal(Problems.Example.Expected(), results[^1]);
    }

    [Fact]
    public async Task DivideStream_AnswersFarLongerThanTheirProblems_ComeInRepliesUnder1MiB()
    {
        V1.Problem problem = new ProblemCase([1000UL << 50], [.. Enumerable.Repeat(1UL, 1000)]).ToWire();
        using var stream = _server.Client.DivideStream();

        List<V1.DivideStreamResponse> replies = await stream.ExchangeAsync([new V1.DivideStreamRequest { Problems = { Enumerable.Repeat(problem, 140) } }]);

        Assert.Equal(140, replies.Sum(reply => reply.Results.Count(result => result.Division is not null)));
        Assert.All(replies, reply => Assert.InRange(reply.CalculateSize(), 1, 1 << 20));
    }

    [Fact]
    public async Task Requests_InAnyValidEncoding_MeanTheSame()
    {
        var scrambler = new Scrambler(3) { KeptClear = [V1.Problem.Descriptor, V1.Rules.Descriptor] };
        foreach (ProblemCase problem in ProblemCases.Tiny.WithHistory().WithBounds().Seeded(200))
        {
            if (problem.Expected().Division is { } division)
            {
                var divide = new V1.DivideRequest { Problem = problem.ToWire("é") };
                var audit = new V1.AuditRequest { Problem = divide.Problem, Copies = { division.Copies } };

                Assert.Equal(division, V1.DivideResponse.Parser.ParseFrom(await SendAsync("Divide", scrambler.Encode(divide))).Division);
                Assert.Equal(await SendAsync("Audit", audit.ToByteArray()), await SendAsync("Audit", scrambler.Encode(audit)));
            }
        }
    }

    [Fact]
    public async Task Audit_OfAnyAllocation_IsTheLibrarysOnEveryEdge()
    {
        Gen<(ProblemCase, ulong[])> cases = ProblemCases.Tiny.WithBounds().SelectMany(problem => ProblemCases.Allocations(problem).Select(copies => (problem, copies)));
        foreach ((ProblemCase problem, ulong[] copies) in cases.Seeded(100))
        {
            var request = new V1.AuditRequest { Problem = problem.ToWire(), Copies = { copies } };
            ProblemAudit expected = problem.Audit(copies);

            V1.AuditResponse reply = await _server.Client.AuditAsync(request);

            Assert.Equal(reply, V1.AuditResponse.Parser.ParseJson(await _server.PostAsync("/v1/audit", $"{request}").JsonAsync()));
            Assert.All(typeof(ProblemAudit).GetProperties(), check => AssertSame(
                (Finding)check.GetValue(expected)!, (V1.AuditCheck)typeof(V1.AuditResponse).GetProperty(check.Name)!.GetValue(reply)!));
        }

        static void AssertSame(Finding finding, V1.AuditCheck check)
        {
            var evidence = finding.Witness as Witness.Evidence;
            Assert.Equal((finding.Holds, evidence is not null, finding.Reason), (check.Verdict == V1.Verdict.Holds, check.Verdict == V1.Verdict.Fails, check.Reason));
            Assert.Equal(evidence?.Rows.Select(row => (uint)row), check.Witness?.Rows);
            Assert.Equal(evidence?.Counts.AsEnumerable(), check.Witness?.Counts);
            Assert.Equal((evidence?.Amount, evidence?.Divisor), (check.Witness?.Amount, check.Witness?.Divisor));
        }
    }

    [Fact]
    public async Task Audit_OfADivision_ConfirmsIt()
    {
        V1.Problem problem = Problems.Random(83, 3).ToWire();
        V1.Division division = (await _server.Client.DivideAsync(new V1.DivideRequest { Problem = problem })).Division;

        V1.AuditResponse audit = await _server.Client.AuditAsync(new V1.AuditRequest { Problem = problem, Copies = { division.Copies } });

        Assert.All([audit.Complete, audit.WithinBounds, audit.Ef1, audit.ParetoOptimal], check => Assert.Equal(V1.Verdict.Holds, check.Verdict));
    }

    private async Task<byte[]> SendAsync(string name, byte[] request)
    {
        Marshaller<byte[]> bytes = Marshallers.Create(message => message, message => message);
        var method = new Method<byte[], byte[]>(MethodType.Unary, V1.AllocationService.Descriptor.FullName, name, bytes, bytes);
        return await _server.Channel.CreateCallInvoker().AsyncUnaryCall(method, host: null, new(deadline: DateTime.UtcNow + Wait.Patience), request);
    }
}
