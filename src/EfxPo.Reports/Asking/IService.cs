using EfxPo.V1;
using Grpc.Core;

namespace EfxPo.Reports.Asking;

/// <summary>The service's calls, wherever they are answered. A refusal is a <see cref="RpcException"/>.</summary>
internal interface IService
{
    Task<DivideResponse> DivideAsync(DivideRequest request, CancellationToken cancellation);

    Task<AuditResponse> AuditAsync(AuditRequest request, CancellationToken cancellation);

    Task<SolveResponse> SolveAsync(SolveRequest request, CancellationToken cancellation);

    /// <summary>The same, for a service that can spare the memory of the reply.</summary>
    async Task<SegmentList> SolveAsync(SolveRequest request, int rows, CancellationToken cancellation) =>
        SegmentList.Of((await SolveAsync(request, cancellation)).Allocation, rows);

    Task<VerifyResponse> VerifyAsync(VerifyRequest request, CancellationToken cancellation);
}
