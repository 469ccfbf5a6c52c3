using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Solving;
using EfxPo.Tables.Layout;

namespace EfxPo.Grpc.Http;

/// <summary>Reads a table of two kinds for a caller that goes on to Solve, as tabs of an earlier release do.</summary>
internal sealed class TableRoute(ServerSettings settings, Workers workers)
{
    public async ValueTask<ReadOnlyMemory<byte>> AnswerAsync(JsonBody body, CancellationToken cancellation)
    {
        LimitSettings limits = settings.Limits;
        Upload upload = await workers.Run(Upload.EffortOf(body), body, it => Upload.Parse(it, limits), cancellation);
        return await workers.Run(upload.Effort(limits), upload, Answer, cancellation);

        ReadOnlyMemory<byte> Answer(Upload upload) => PageJson.Write(
            ReadingJson.Of(upload.Read(Stance.Stored, limits, cancellation), TableJson.Of), body.Lease, cancellation);
    }
}
