using System.Runtime.CompilerServices;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Solving;
using EfxPo.V1;
using Grpc.Core;
using Microsoft.Extensions.Configuration;

namespace EfxPo.Cli.Solving;

/// <summary>Answers in this process, under the limits that a server would take from the same environment.</summary>
internal sealed class LocalAllocator : IAllocator
{
    private readonly LocalService _service =
        new(SettingsReader.Read(new ConfigurationBuilder().AddEnvironmentVariables().Build()));

    public Task<SolveResponse> SolveAsync(SolveRequest request, CancellationToken cancellation) =>
        _service.SolveAsync(request, cancellation);

    public Task<VerifyResponse> VerifyAsync(VerifyRequest request, CancellationToken cancellation) =>
        _service.VerifyAsync(request, cancellation);

    // With no network to cross, a batch of one costs little beside reading its JSON.
    public async IAsyncEnumerable<Result> SolveStreamAsync(
        IAsyncEnumerable<Instance> instances,
        SolveOptions options,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        await foreach (Instance instance in instances.WithCancellation(cancellation))
        {
            Result result;
            try
            {
                var request = new SolveBatchRequest { Instances = { instance }, Options = options };
                result = (await _service.SolveBatchAsync(request, cancellation)).Results[0];
            }
            catch (RpcException refused) when (refused.StatusCode == StatusCode.ResourceExhausted)
            {
                var error = new Error { Code = ErrorCode.LimitExceeded, Message = refused.Status.Detail };
                result = new Result { Id = instance.Id, Error = error };
            }

            yield return result;
        }
    }

    public void Dispose() => _service.Dispose();
}
