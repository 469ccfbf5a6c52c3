using System.Diagnostics;
using System.Net.Security;
using System.Security.Cryptography;
using Grpc.Core;
using Grpc.Net.Client;

namespace EfxPo.Grpc.Hosting;

/// <summary>
/// What <c>helm test</c> runs: one call to a server, and a check of the answer. It is part of the server so that the
/// test needs no second image. Its options are the chart's own business, not an interface for users.
/// </summary>
internal static class TestCall
{
    // Only one division of this is EFX and Pareto optimal: each agent gets both copies of the good that it prefers.
    private static readonly V1.Instance Instance = new()
    {
        Supply = new() { First = 2, Second = 2 },
        Agents = new() { FirstValues = { 10, 1 }, SecondValues = { 1, 10 } },
    };

    /// <summary>Returns the exit code: 0 if the answer came and was right, else 1.</summary>
    public static async Task<int> RunAsync(string[] args)
    {
        IConfiguration options = new ConfigurationBuilder().AddCommandLine(args).Build();
        string url = options["url"] ?? "http://localhost:50051";
        try
        {
            V1.Allocation? answer = (await SolveAsync(url, options)).Allocation;
            bool isRight = answer is { Segments.Count: 2 } && Gives(answer, 0, 2, 0) && Gives(answer, 1, 0, 2);
            Console.WriteLine($"{url} gave {(isRight ? "the right" : "a wrong")} answer: {answer}");
            return isRight ? 0 : 1;
        }
        catch (Exception failure) when (failure is RpcException or IOException or CryptographicException
            or UnauthorizedAccessException or FormatException or InvalidOperationException or ArgumentException)
        {
            await Console.Error.WriteLineAsync($"The call to {url} failed. {failure.Message}");
            return 1;
        }
    }

    private static bool Gives(V1.Allocation answer, uint row, ulong first, ulong second) =>
        answer.Segments.Any(segment => segment.Rows.SequenceEqual([row])
            && new V1.Bundle { First = first, Second = second }.Equals(segment.Bundle));

    /// <summary>Tries again until the timeout, since a new pod may have to wait for its network policy.</summary>
    private static async Task<V1.SolveResponse> SolveAsync(string url, IConfiguration options)
    {
        Metadata headers = [];
        if (options["api-keys"] is { } keys)
        {
            string key = File.ReadLines(keys).Select(line => line.Trim()).First(line => line.Length > 0);
            headers.Add("authorization", $"Bearer {key}");
        }

        var timeout = TimeSpan.FromSeconds(options.GetValue("timeout-seconds", 60));
        for (var clock = Stopwatch.StartNew(); ; await Task.Delay(TimeSpan.FromSeconds(1)))
        {
            using var handler = new SocketsHttpHandler { SslOptions = Tls(options), UseProxy = false };
            using var channel = GrpcChannel.ForAddress(url, new() { HttpHandler = handler });
            try
            {
                return await new V1.AllocationService.AllocationServiceClient(channel)
                    .SolveAsync(new() { Instance = Instance }, headers, DateTime.UtcNow.AddSeconds(20));
            }
            catch (RpcException failure) when (clock.Elapsed < timeout
                && failure.StatusCode is StatusCode.Unavailable or StatusCode.DeadlineExceeded)
            {
                Console.WriteLine($"{url} is not answering yet: {failure.Status.Detail}");
            }
        }
    }

    private static SslClientAuthenticationOptions Tls(IConfiguration options)
    {
        var tls = new SslClientAuthenticationOptions();
        if (options["server-certificate"] is { } path)
        {
            // Trusting this very certificate needs no authority, and works whichever names it was issued for.
            byte[] bytes = Pem.Certificates(File.ReadAllText(path))[0].RawData;
            tls.RemoteCertificateValidationCallback =
                (_, presented, _, _) => bytes.AsSpan().SequenceEqual(presented?.GetRawCertData());
        }

        if (options["client-certificate"] is { } certificate)
        {
            tls.ClientCertificateContext = Pem.Identity(
                Pem.Certificates(File.ReadAllText(certificate)),
                File.ReadAllText(options["client-key"] ?? certificate));
        }

        return tls;
    }
}
