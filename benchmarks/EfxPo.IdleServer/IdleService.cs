using EfxPo.V1;
using Grpc.Core;

namespace EfxPo.IdleServer;

/// <summary>Answers each request with a reply that was built before it came.</summary>
internal sealed class IdleService(IList<Result> answers, IList<SolveColumnsResponse> columns)
    : AllocationService.AllocationServiceBase
{
    private readonly Task<SolveResponse>[] _replies =
        [.. answers.Select(answer => Task.FromResult(new SolveResponse { Allocation = answer.Allocation }))];

    private int _next;

    public override Task<SolveResponse> Solve(SolveRequest request, ServerCallContext context) =>
        _replies[Interlocked.Increment(ref _next) % _replies.Length];

    public override async Task SolveStream(
        IAsyncStreamReader<SolveStreamRequest> requestStream,
        IServerStreamWriter<SolveStreamResponse> responseStream,
        ServerCallContext context)
    {
        // Every message of a benchmark's stream has as many instances as its first.
        SolveStreamResponse[]? replies = null;
        for (int next = 0; await requestStream.MoveNext(CancellationToken.None); next++)
        {
            replies ??= [.. answers.Chunk(requestStream.Current.Instances.Count)
                .Select(results => new SolveStreamResponse { Results = { results } })];
            await responseStream.WriteAsync(replies[next % replies.Length]);
        }
    }

    public override async Task SolveColumns(
        IAsyncStreamReader<SolveColumnsRequest> requestStream,
        IServerStreamWriter<SolveColumnsResponse> responseStream,
        ServerCallContext context)
    {
        for (int next = 0; await requestStream.MoveNext(CancellationToken.None); next++)
        {
            await responseStream.WriteAsync(columns[next % columns.Count]);
        }
    }
}
