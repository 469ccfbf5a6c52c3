using System.Buffers;
using CsCheck;
using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Solving;
using EfxPo.Grpc.Telemetry;
using EfxPo.Grpc.Wire;
using Google.Protobuf;
using Microsoft.Extensions.Logging.Abstractions;

namespace EfxPo.Grpc.Tests.Wire;

/// <summary>Our reader and writer beside Google.Protobuf's.</summary>
public sealed class WireTests : IDisposable
{
    private const string Malformed = "malformed";

    private static readonly Gen<V1.Instance> Instances = Batches.Single(Gen.OneOf(Cases.Any(4), Cases.Cohorts.Where(c => c.Rows < 6)))
        .Select(instance => new V1.Instance(instance) { Id = "é" });

    private static readonly Gen<V1.SolveOptions> Options = Gen.Select(Gen.Bool, Gen.Bool, (a, b) => new V1.SolveOptions { OmitRows = a, IncludeCertificate = b });

    private static readonly Gen<IMessage> Requests = Gen.OneOf(
        Gen.Select(Instances, Options, IMessage (i, o) => new V1.SolveRequest { Instance = i, Options = o }),
        Gen.Select(Instances.Array[0, 3], Options, IMessage (i, o) => new V1.SolveBatchRequest { Instances = { i }, Options = o }),
        Gen.Select(Instances.Array[0, 3], Options, IMessage (i, o) => new V1.SolveStreamRequest { Instances = { i }, Options = o, Traceparent = "ü" }),
        Gen.Select(Instances, Options, IMessage (i, o) => new V1.SweepRequest { Agents = i.Agents, Supplies = { i.Supply, i.Supply }, Options = o, Rules = i.Rules }),
        Batches.Alike(Cases.Tiny, 0, 3).Select(IMessage (batch) => new V1.SolveColumnsRequest(Columns.From(batch)) { Traceparent = "ü" }));

    private readonly ServerSettings _settings = new() { Workers = 1 };
    private readonly ServerMetrics _metrics = new();
    private readonly Workers _workers;
    private readonly InstanceSolver _solver;

    public WireTests()
    {
        _workers = new Workers(_settings, _metrics);
        _solver = new InstanceSolver(_settings, _metrics, NullLogger<InstanceSolver>.Instance);
    }

    public void Dispose()
    {
        _workers.Dispose();
        _metrics.Dispose();
    }

    [Fact]
    public async Task Read_AnyValidEncoding_MeansTheSame()
    {
        var scrambler = new Scrambler(1);
        foreach (IMessage request in Requests.Seeded(1000))
        {
            byte[] scrambled = scrambler.Encode(request);

            Assert.Equal(request, request.Descriptor.Parser.WithDiscardUnknownFields(true).ParseFrom(scrambled));
            Assert.Equal(await AnswerAsync(request, request.ToByteArray()), await AnswerAsync(request, scrambled));
        }
    }

    [Fact]
    public async Task Read_DamagedEncoding_IsAcceptedAndRejectedAlike()
    {
        var scrambler = new Scrambler(2);
        int rejected = 0;
        foreach (IMessage request in Requests.Seeded(1000))
        {
            byte[][] encodings = [request.ToByteArray(), scrambler.Encode(request)];
            for (int i = 0; i < 10; i++)
            {
                rejected += await AssertAlikeAsync(request, scrambler.Damage(encodings[i % 2])) ? 0 : 1;
            }
        }

        Assert.InRange(rejected, 1000, 9000);
    }

    [Fact]
    public async Task Read_NestedGroups_StopAtTheSameDepth()
    {
        var accepted = new HashSet<bool>();
        for (int depth = 96; depth < 104; depth++)
        {
            byte[] groups = [.. Enumerable.Repeat((byte)0x7B, depth), .. Enumerable.Repeat((byte)0x7C, depth)];
            accepted.Add(await AssertAlikeAsync(new V1.SolveBatchRequest(), groups));
            accepted.Add(await AssertAlikeAsync(new V1.SolveBatchRequest(), Messages.Field(1, Messages.Field(3, groups))));
        }

        Assert.Equal(2, accepted.Count);
    }

    [Fact]
    public async Task Write_AnyAllocation_IsTheGeneratedCodesBytes()
    {
        IEnumerable<V1.Instance> instances = Batches.Single(Gen.OneOf(Cases.Any(100), Cases.Cohorts)).Seeded(500);
        foreach ((V1.Instance instance, V1.SolveOptions options) in instances.Append(Messages.RandomInstance(20_000)).Zip(Options.Seeded(500).Append(new())))
        {
            var request = new V1.SolveRequest { Instance = instance, Options = options };

            Assert.Equal(
                Convert.ToHexString(new V1.SolveResponse { Allocation = Messages.Expected(instance, options) }.ToByteArray()),
                await AnswerAsync(request, request.ToByteArray()));
        }
    }

    [Fact]
    public async Task Write_AnyColumns_AreTheGeneratedCodesBytes()
    {
        foreach (V1.Instance[] batch in Batches.Alike(Cases.Tiny, 1, 8).Seeded(200))
        {
            V1.SolveColumnsRequest request = Columns.From(batch);
            V1.Result[] results = [.. batch.Select(instance => new V1.Result { Allocation = Messages.Expected(instance) })];

            Assert.Equal(Convert.ToHexString(Columns.Reply(batch, results).ToByteArray()), await AnswerAsync(request, request.ToByteArray()));
        }
    }

    [Fact]
    public void VarintSize_EveryBitLength_MatchesTheGeneratedCode() => Assert.All(Enumerable.Range(0, 64), bit =>
    {
        Assert.Equal(CodedOutputStream.ComputeUInt64Size(1UL << bit), WireWriter.VarintSize(1UL << bit));
        Assert.Equal(CodedOutputStream.ComputeUInt64Size((1UL << bit) - 1), WireWriter.VarintSize((1UL << bit) - 1));
    });

    [Fact]
    public async Task Solve_Unsampled_AllocatesNothingForEachInstance()
    {
        async Task<long> AllocatedAsync(int instances)
        {
            var batch = new V1.SolveBatchRequest { Instances = { Enumerable.Range(0, instances).Select(i => Messages.RandomInstance(10, i)) } };
            using var request = Request.From(batch, _settings.Limits, new MemoryBudget(_settings));
            var job = new BatchJob(request, isStreamed: false, _settings, _solver);
            long before = GC.GetAllocatedBytesForCurrentThread();
            (await job.Start(job.Parts[0], _workers, default)).Dispose();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        await AllocatedAsync(40);
        await AllocatedAsync(1);
        Assert.InRange(await AllocatedAsync(40), 0, await AllocatedAsync(1));
    }

    /// <summary>Returns whether Google.Protobuf accepts the bytes.</summary>
    private async Task<bool> AssertAlikeAsync(IMessage kind, byte[] bytes)
    {
        string expected;
        try
        {
            MessageParser parser = kind.Descriptor.Parser;
            expected = await AnswerAsync(kind, parser.WithDiscardUnknownFields(true).ParseFrom(parser.ParseFrom(bytes).ToByteArray()).ToByteArray());
            Assert.NotEqual(Malformed, expected);
        }
        catch (InvalidProtocolBufferException)
        {
            expected = Malformed;
        }

        string actual = await AnswerAsync(kind, bytes);
        Assert.True(expected == actual, $"{kind.Descriptor.Name} should give {expected} but gave {actual}: {Convert.ToHexString(bytes)}");
        return expected != Malformed;
    }

    private async Task<string> AnswerAsync(IMessage kind, byte[] bytes)
    {
        using var request = new Request(bytes.Length, _settings.Limits, new MemoryBudget(_settings));
        bytes.CopyTo(request.Memory);
        try
        {
            Job job = kind switch
            {
                V1.SolveRequest => new SolveJob(request, _settings, _solver),
                V1.SweepRequest => new SweepJob(request, null, _settings, _solver, default),
                V1.SolveColumnsRequest => new ColumnsJob(request, _settings, _solver),
                _ => new BatchJob(request, kind is V1.SolveStreamRequest, _settings, _solver),
            };
            var answer = new ArrayBufferWriter<byte>();
            foreach (Part part in job.Parts)
            {
                using Reply reply = await job.Start(part, _workers, default);
                reply.CopyTo(answer);
            }

            return Convert.ToHexString(answer.WrittenSpan) + (job as StreamedJob)?.Traceparent;
        }
        catch (RefusedException refused)
        {
            return refused.Message.Contains("not valid protobuf") ? Malformed : refused.Message;
        }
    }
}
