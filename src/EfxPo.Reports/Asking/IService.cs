using EfxPo.V1;
using Grpc.Core;

namespace EfxPo.Reports.Asking;

/// <summary>The service's calls, wherever they are answered. A refusal is a <see cref="RpcException"/>.</summary>
internal interface IService
{
    Task<DivideResponse> DivideAsync(DivideRequest request, CancellationToken cancellation);

    Task<AuditResponse> AuditAsync(AuditRequest request, CancellationToken cancellation);

    Task<SolveResponse> SolveAsync(SolveRequest request, CancellationToken cancellation);

    Task<VerifyResponse> VerifyAsync(VerifyRequest request, CancellationToken cancellation);
}
