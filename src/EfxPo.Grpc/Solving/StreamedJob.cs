using System.Text;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Wire;

namespace EfxPo.Grpc.Solving;

/// <summary>Instances or problems that can be one message of a stream, which then has a span of its own.</summary>
internal abstract class StreamedJob(Request request) : Job(request)
{
    // A valid one has 55 characters; later versions of the standard may add a few.
    private const int LongestTraceparent = 512;

    public int Instances => Parts is [.., Part last] ? last.FirstResult + last.Results : 0;

    public string? Traceparent => TraceparentBytes.Length is 0 or > LongestTraceparent
        ? null
        : Encoding.UTF8.GetString(Request[TraceparentBytes]);

    protected Extent TraceparentBytes { get; init; }

    /// <summary>What a result repeats of its request's id.</summary>
    protected ReadOnlySpan<byte> Echo(Extent id) => id.Length > LimitSettings.LongestEchoedId ? [] : Request[id];
}
