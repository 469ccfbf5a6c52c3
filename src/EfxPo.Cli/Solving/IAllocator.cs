using EfxPo.Reports.Asking;
using EfxPo.V1;
using Grpc.Core;

namespace EfxPo.Cli.Solving;

/// <summary>
/// The service's calls, answered in this process or by a server. Both run the same code under the same limits, and
/// both refuse a call with a <see cref="RpcException"/>.
/// </summary>
internal interface IAllocator : IService, IDisposable
{
    /// <summary>One result for each instance, in order, never held back for later input.</summary>
    /// <param name="groups">Each an encoded <see cref="SolveBatchRequest"/> with no options.</param>
    /// <param name="options">For every instance.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>Encoded <see cref="SolveBatchResponse"/>s. Like a group, each lasts until the next.</returns>
    IAsyncEnumerable<ReadOnlyMemory<byte>> SolveStreamAsync(
        IAsyncEnumerable<ReadOnlyMemory<byte>> groups, SolveOptions options, CancellationToken cancellation);
}
