using EfxPo.Grpc.Client.Connecting;
using EfxPo.Grpc.Client.Decoding;
using EfxPo.Grpc.Client.Streaming;
using EfxPo.V1;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Grpc.Net.Client;

namespace EfxPo.Grpc.Client;

/// <summary>Calls an EfxPo service. Thread-safe: make one and share it.</summary>
public sealed class EfxPoClient : IDisposable
{
    private readonly GrpcChannel? _ownChannel;
    private readonly CallInvoker _invoker;
    private readonly EfxPoClientOptions _options;
    private readonly int _streams;

    /// <summary>Calls through a channel that the caller owns, with that channel's limit on a reply's size.</summary>
    public EfxPoClient(CallInvoker invoker, EfxPoClientOptions? options = null)
        : this(invoker, options ?? new(), ownChannel: null, addresses: 1)
    {
    }

    private EfxPoClient(CallInvoker invoker, EfxPoClientOptions options, GrpcChannel? ownChannel, int addresses)
    {
        ArgumentNullException.ThrowIfNull(invoker);
        _invoker = options.ApiKey is { } key ? invoker.Intercept(headers => WithKey(headers, key)) : invoker;
        _options = options;
        _ownChannel = ownChannel;
        _streams = options.Streams ?? addresses;
        Service = new(_invoker.Intercept(new GuaranteeCheck()));
    }

    /// <summary>
    /// The generated client, on the same channel and with the same key, for the other calls. A call fails as
    /// <see cref="StatusCode.Unimplemented"/> if the server is so old that it ignored weights, caps or rules.
    /// </summary>
    public AllocationService.AllocationServiceClient Service { get; }

    /// <summary>Makes a client that connects at its first call.</summary>
    /// <param name="address">
    /// <c>http://host:port</c> or <c>https://host:port</c>; or <c>dns:///name:port</c>, to balance over every address
    /// that the name has.
    /// </param>
    /// <param name="options">Null for the defaults.</param>
    /// <exception cref="ArgumentException">The address has none of those forms.</exception>
    public static EfxPoClient Create(string address, EfxPoClientOptions? options = null) => Create([address], options);

    /// <summary>Makes a client that balances over replicas, and connects at its first call.</summary>
    /// <param name="addresses">All <c>http://host:port</c>, or all <c>https://host:port</c>.</param>
    /// <param name="options">Null for the defaults.</param>
    /// <exception cref="ArgumentException">There is no address, or they are not all of one of those forms.</exception>
    public static EfxPoClient Create(IReadOnlyList<string> addresses, EfxPoClientOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(addresses);
        options ??= new();
        GrpcChannel channel = ChannelSetup.Open(addresses, options);
        return new EfxPoClient(channel.Intercept(new UnaryRetries(options)), options, channel, addresses.Count);
    }

    /// <summary>Divides any number of kinds of goods or chores.</summary>
    /// <exception cref="RpcException">
    /// The problem is wrong or too large, a few tries did not mend a failure, or the server is older than 0.3.0.
    /// </exception>
    public async Task<Division> DivideAsync(Problem problem, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        using AsyncUnaryCall<DivideResponse> call =
            Service.DivideAsync(new() { Problem = problem }, cancellationToken: cancellationToken);
        return (await call.ConfigureAwait(false)).Division;
    }

    /// <summary>
    /// Gives exactly one result for each problem, in order. It reads its source, resumes and fails as
    /// <see cref="SolveAsync"/> does.
    /// </summary>
    public IAsyncEnumerable<DivisionResult> DivideStreamAsync(
        IAsyncEnumerable<Problem> problems, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problems);
        return Delivery.ResultsAsync(
            _invoker,
            _options,
            _streams,
            problems,
            (number, trace) => new ProblemBatch(number, new() { Traceparent = trace }),
            cancellationToken);
    }

    /// <summary>Audits any allocation, whoever made it. One that is unfair is no error: the reply says so.</summary>
    /// <param name="problem">What was divided.</param>
    /// <param name="copies">Row by row, as in <see cref="Division.Copies"/>.</param>
    /// <param name="cancellationToken">Stops the call.</param>
    /// <exception cref="RpcException">As for <see cref="DivideAsync"/>.</exception>
    public async Task<AuditResponse> AuditAsync(
        Problem problem, IEnumerable<ulong> copies, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ArgumentNullException.ThrowIfNull(copies);
        using AsyncUnaryCall<AuditResponse> call =
            Service.AuditAsync(new() { Problem = problem, Copies = { copies } }, cancellationToken: cancellationToken);
        return await call.ConfigureAwait(false);
    }

    /// <summary>
    /// Gives exactly one result for each instance, in order, whatever restarts on the way. An instance that is wrong,
    /// or too large for the server, has a result with an <see cref="Error"/>.
    /// </summary>
    /// <remarks>
    /// The source is read on the thread pool, a bounded way ahead of the results. It may pause, wait for a result, or
    /// change an instance that it has already yielded. If it throws, the earlier results come first, and then its
    /// exception. The server's spans become children of the activity that is current when enumeration starts.
    /// </remarks>
    /// <param name="instances">The source. For a list, use <c>ToAsyncEnumerable()</c>.</param>
    /// <param name="options">What to put in each allocation.</param>
    /// <param name="cancellationToken">Stops the streams, and is passed on to the source.</param>
    /// <exception cref="RpcException">
    /// A retry cannot mend the failure, or has not within <see cref="EfxPoClientOptions.GiveUpAfter"/>. Or the server
    /// is so old that it ignored an instance's weights, caps or rules.
    /// </exception>
    public IAsyncEnumerable<Result> SolveAsync(
        IAsyncEnumerable<Instance> instances,
        SolveOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(instances);
        options = options?.Clone();
        return Delivery.ResultsAsync(
            _invoker,
            _options,
            _streams,
            instances,
            (number, trace) => new InstanceBatch(number, new() { Options = options, Traceparent = trace }),
            cancellationToken);
    }

    /// <summary>
    /// Solves instances that lie in flat arrays, which is the fastest way to call. It cuts them into messages, spreads
    /// those over the streams, and resumes as <see cref="SolveAsync"/> does.
    /// </summary>
    /// <param name="instances">They are copied before this returns, so their memory is free for other use.</param>
    /// <param name="cancellationToken">Stops the streams.</param>
    /// <exception cref="ArgumentException">A size is negative, or a column has the wrong length.</exception>
    /// <exception cref="RpcException">
    /// A retry cannot mend the failure, or has not within <see cref="EfxPoClientOptions.GiveUpAfter"/>.
    /// </exception>
    public Task<ResultColumns> SolveColumnsAsync(
        InstanceColumns instances, CancellationToken cancellationToken = default) =>
        ColumnDelivery.ResultsAsync(_invoker, _options, _streams, instances.ToTable(), cancellationToken);

    /// <summary>Closes the channel if <c>Create</c> made it.</summary>
    public void Dispose() => _ownChannel?.Dispose();

    // A copy, because the caller may use its headers again.
    private static Metadata WithKey(Metadata headers, string key) =>
        headers.Get("authorization") is null ? [.. headers, new("authorization", $"Bearer {key}")] : headers;
}
