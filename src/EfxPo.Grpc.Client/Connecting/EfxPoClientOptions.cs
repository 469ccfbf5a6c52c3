using Grpc.Net.Client;

namespace EfxPo.Grpc.Client;

/// <summary>How an <see cref="EfxPoClient"/> connects, batches and retries. Immutable.</summary>
public sealed class EfxPoClientOptions
{
    /// <summary>Sent with every call as <c>authorization: Bearer</c>. Over plain HTTP it is not encrypted.</summary>
    public string? ApiKey
    {
        get;
        init => field = value is "" || value.AsSpan().ContainsAnyExceptInRange('!', '~')
            ? throw new ArgumentException("An API key is printable ASCII without spaces.", nameof(ApiKey))
            : value;
    }

    /// <summary>
    /// How many streams one source is spread over, up to 1024. Give at least the number of replicas to use at once.
    /// The default is one for each address given.
    /// </summary>
    public int? Streams { get; init => field = value is { } streams ? Within(streams, 1024, nameof(Streams)) : null; }

    /// <summary>The most instances or problems in a message, but for columns. The default is 256.</summary>
    public int MaxBatchInstances { get; init => field = Within(value, 1_000_000, nameof(MaxBatchInstances)); } = 256;

    /// <summary>The most bytes of instances in a message; a larger instance goes alone. The default is 1 MiB.</summary>
    public int MaxBatchBytes { get; init => field = Within(value, 1 << 30, nameof(MaxBatchBytes)); } = 1 << 20;

    /// <summary>
    /// How many batches for each stream the source is read ahead of the results. The default is 16; a distant server
    /// needs more. An instance past <see cref="MaxBatchBytes"/> counts as the batches that it would fill.
    /// </summary>
    public int MaxBatchesInFlight { get; init => field = Within(value, 1_000_000, nameof(MaxBatchesInFlight)); } = 16;

    /// <summary>
    /// How long a stream may wait for a reply before its instances are sent again on another: from one millisecond to
    /// one day, or <see cref="Timeout.InfiniteTimeSpan"/>. The default is 30 seconds. Each MiB of the batch that awaits
    /// the reply adds as much again, and a try after such a silence waits twice as long, since the work may be long.
    /// </summary>
    public TimeSpan ReplyTimeout
    {
        get;
        init => field = value is { TotalMilliseconds: >= 1, TotalDays: <= 1 } || value == Timeout.InfiniteTimeSpan
            ? value
            : throw new ArgumentOutOfRangeException(nameof(ReplyTimeout), value, "It must be from 1 ms to 1 day.");
    } = TimeSpan.FromSeconds(30);

    /// <summary>
    /// How long calls may keep failing, with no result in between, before the last failure is thrown. The default
    /// is one minute. Zero never retries, and <see cref="Timeout.InfiniteTimeSpan"/> never gives up.
    /// </summary>
    public TimeSpan GiveUpAfter
    {
        get;
        init => field = value >= TimeSpan.Zero || value == Timeout.InfiniteTimeSpan
            ? value
            : throw new ArgumentOutOfRangeException(nameof(GiveUpAfter), value, "It must be zero or more.");
    } = TimeSpan.FromMinutes(1);

    /// <summary>
    /// Has the last word on a channel that this package makes: for a private certificate authority, a client
    /// certificate, logging, or TLS to a <c>dns:///</c> address.
    /// </summary>
    public Action<GrpcChannelOptions>? ConfigureChannel { get; init; }

    private static int Within(int value, int most, string name) => value >= 1 && value <= most
        ? value
        : throw new ArgumentOutOfRangeException(name, value, $"It must be from 1 to {most}.");
}
