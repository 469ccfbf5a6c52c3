using EfxPo.V1;
using Grpc.Core;

namespace EfxPo.Cli.Solving;

/// <summary>
/// The service's calls, answered in this process or by a server. Both run the same code under the same limits, and
/// both refuse a call with a <see cref="RpcException"/>.
/// </summary>
internal interface IAllocator : IDisposable
{
    Task<SolveResponse> SolveAsync(SolveRequest request, CancellationToken cancellation);

    Task<VerifyResponse> VerifyAsync(VerifyRequest request, CancellationToken cancellation);

    /// <summary>One result for each instance, in order, never held back for later input.</summary>
    IAsyncEnumerable<Result> SolveStreamAsync(
        IAsyncEnumerable<Instance> instances, SolveOptions options, CancellationToken cancellation);
}
