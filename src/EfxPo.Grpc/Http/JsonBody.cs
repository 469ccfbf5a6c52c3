using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Wire;
using Grpc.Core;
using Microsoft.AspNetCore.Server.Kestrel.Core.Features;

namespace EfxPo.Grpc.Http;

/// <summary>The text of one JSON request, in memory that was charged to the budget before the text arrived.</summary>
internal sealed class JsonBody(ServerSettings settings, MemoryBudget budget) : IDisposable
{
    private const int FirstGuessBytes = 16 * 1024;

    private Request? _buffer;

    public int Length { get; private set; }

    public MemoryBudget.Lease Lease => _buffer!.Lease;

    /// <summary>Without the byte-order mark that some editors save.</summary>
    public ReadOnlySpan<byte> Text => _buffer!.Span[..Length] is [0xEF, 0xBB, 0xBF, .. var rest]
        ? rest
        : _buffer.Span[..Length];

    /// <exception cref="RefusedException">It is not JSON, is too large or too slow, or the server is full.</exception>
    public async Task ReadAsync(HttpContext http)
    {
        // Another site's page cannot send this type without asking first, and nothing here says yes.
        if (!http.Request.HasJsonContentType() || http.Request.Headers.ContentEncoding is not ([] or ["identity"]))
        {
            throw new RefusedException(
                StatusCode.Unimplemented, "send the body uncompressed, with \"content-type: application/json\"");
        }

        // Our own limit takes the place of Kestrel's, so that a refusal names a setting.
        http.Features.Get<IHttpMinRequestBodyDataRateFeature>()?.MinDataRate = null;
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted);
        patience.CancelAfter(settings.Timeouts.Read);
        try
        {
            await FillAsync(http.Request, patience.Token);
        }
        catch (OperationCanceledException)
            when (patience.IsCancellationRequested && !http.RequestAborted.IsCancellationRequested)
        {
            throw Refusals.TryAgain("the body took too long to arrive", "Timeouts", nameof(TimeoutSettings.Read));
        }
        catch (BadHttpRequestException)
        {
            throw Refusals.Invalid("the body is cut short, or its chunks are malformed");
        }
    }

    /// <summary>
    /// Makes the buffer that this one is copied to, with one lease for both. With two, a request that can never fit
    /// would find the server busy with itself, and be told to try again.
    /// </summary>
    public Request HandOver(long length, LimitSettings limits)
    {
        _buffer!.Lease.Resize(0);
        var next = new Request(length, limits, budget);
        try
        {
            next.Lease.Resize(length + _buffer.Length);
            return next;
        }
        catch
        {
            next.Dispose();
            throw;
        }
    }

    public void Dispose() => _buffer?.Dispose();

    private async Task FillAsync(HttpRequest request, CancellationToken cancellation)
    {
        int most = settings.Limits.MaxMessageBytes;
        _buffer = new Request(request.ContentLength ?? Math.Min(FirstGuessBytes, most), settings.Limits, budget);
        byte[] next = new byte[1];
        while (true)
        {
            Memory<byte> free = _buffer.Memory[Length..];
            Length += await request.Body.ReadAtLeastAsync(free, free.Length, throwOnEndOfStream: false, cancellation);
            if (Length < _buffer.Length || await request.Body.ReadAsync(next, cancellation) == 0)
            {
                return;
            }

            // A chunked body does not say how long it is.
            using Request full = _buffer;
            _buffer = Length < most
                ? HandOver(Math.Min(2L * Length, most), settings.Limits)
                : throw Request.TooLarge("the body has too many bytes", settings.Limits);
            full.Memory.CopyTo(_buffer.Memory);
            _buffer.Memory.Span[Length++] = next[0];
        }
    }
}
