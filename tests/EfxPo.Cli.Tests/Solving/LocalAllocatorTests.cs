using EfxPo.Cli.Solving;
using EfxPo.V1;
using Google.Protobuf;

namespace EfxPo.Cli.Tests.Solving;

public class LocalAllocatorTests
{
    [Fact]
    public async Task SolveStream_GroupPastALimit_HoldsEachInstanceToItAlone()
    {
        using var allocator = new LocalAllocator(new() { Limits = { MaxRows = 3 } });
        var group = new SolveBatchRequest { Instances = { WithRows(3), WithRows(4), WithRows(2) } };

        Result[] results = await allocator
            .SolveStreamAsync(new ReadOnlyMemory<byte>[] { group.ToByteArray() }.ToAsyncEnumerable(), new(), TestContext.Current.CancellationToken)
            .SelectMany(reply => SolveBatchResponse.Parser.ParseFrom(reply.Span).Results)
            .ToArrayAsync(TestContext.Current.CancellationToken);

        Assert.Equal([("3", null), ("4", ErrorCode.LimitExceeded), ("2", null)], results.Select(result => (result.Id, result.Error?.Code)));
        Assert.Contains("MaxRows is 3", results[1].Error.Message);
    }

    private static Instance WithRows(int rows) => new()
    {
        Id = $"{rows}",
        Agents = new() { FirstValues = { Enumerable.Repeat(1.0, rows) }, SecondValues = { Enumerable.Repeat(2.0, rows) } },
    };
}
