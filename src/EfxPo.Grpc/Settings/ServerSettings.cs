using System.ComponentModel.DataAnnotations;
using EfxPo.Work;

namespace EfxPo.Grpc.Settings;

/// <summary>The configuration section <c>EfxPo</c>. docs/settings.md describes each setting.</summary>
internal sealed class ServerSettings
{
    public const string Section = "EfxPo";

    [Range(1, 1024)]
    public int Workers { get; set; } = Environment.ProcessorCount;

    public LimitSettings Limits { get; } = new();

    public TimeoutSettings Timeouts { get; } = new();

    public SecuritySettings Security { get; } = new();

    public TracingSettings Tracing { get; } = new();

    public PageSettings Page { get; } = new();
}

internal sealed class LimitSettings
{
    /// <summary>An id past this is not echoed, so that one bad instance cannot make a reply too large.</summary>
    public const int LongestEchoedId = 64 * 1024;

    private const int MiB = 1 << 20;

    [Range(1024, 1024 * MiB)]
    public int MaxMessageBytes { get; set; } = 64 * MiB;

    [Range(1, 100_000_000)]
    public int MaxRows { get; set; } = 10_000_000;

    /// <summary>The rows of one instance that has weights or caps.</summary>
    [Range(1, 10_000_000)]
    public int MaxMarketRows { get; set; } = 1_000_000;

    /// <summary>The rows of one problem. The next two are for one problem too.</summary>
    [Range(1, 10_000_000)]
    public int MaxProblemRows { get; set; } = 100_000;

    [Range(1, 10_000)]
    public int MaxKinds { get; set; } = 1_000;

    [Range(1, 50_000_000)]
    public int MaxCells { get; set; } = 2_000_000;

    [Range(1, 1_000_000)]
    public int MaxInstances { get; set; } = 100_000;

    [Range(typeof(long), "1", "9223372036854775807")]
    public long MaxAgents { get; set; } = long.MaxValue;

    [Range(0, LongestEchoedId)]
    public int MaxIdBytes { get; set; } = 256;

    /// <summary>The work of one instance or problem, in the steps of a <see cref="WorkMeter"/>.</summary>
    [Range(typeof(long), "1", "9223372036854775807")]
    public long MaxWorkSteps { get; set; } = WorkMeter.DefaultLimit;

    /// <summary>The other half of the heap is for Kestrel's buffers, reusable arrays and uncollected garbage.</summary>
    [Range(typeof(long), "1048576", "9223372036854775807")]
    public long MaxBytesInFlight { get; set; } = Math.Min(HeapLimit / 2, 2048L * MiB);

    [Range(typeof(long), "1", "9223372036854775807")]
    public long MaxStreamBytesInFlight { get; set; } = 64 * MiB;

    [Range(1, 100_000)]
    public int MaxOpenStreams { get; set; } = 256;

    /// <summary>In a container, three quarters of its memory limit.</summary>
    public static long HeapLimit => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
}

internal sealed class TimeoutSettings
{
    [Duration]
    public TimeSpan Read { get; set; } = TimeSpan.FromSeconds(30);

    [Duration]
    public TimeSpan Write { get; set; } = TimeSpan.FromSeconds(30);

    [Duration]
    public TimeSpan Idle { get; set; } = TimeSpan.FromMinutes(5);

    /// <summary>Kestrel's clock ticks once a second.</summary>
    [Duration(LeastSeconds = 1)]
    public TimeSpan KeepAlive { get; set; } = TimeSpan.FromSeconds(30);

    [Duration(LeastSeconds = 0)]
    public TimeSpan MaxConnectionAge { get; set; } = TimeSpan.FromMinutes(10);

    [Duration(LeastSeconds = 0)]
    public TimeSpan MaxStreamAge { get; set; } = TimeSpan.FromMinutes(30);

    [Duration(LeastSeconds = 0)]
    public TimeSpan DrainDelay { get; set; } = TimeSpan.Zero;

    [Duration]
    public TimeSpan Drain { get; set; } = TimeSpan.FromSeconds(5);
}

internal sealed class SecuritySettings
{
    public List<string?> ApiKeys { get; } = [];

    public string? ApiKeysFile { get; set; }

    public string? ClientCaFile { get; set; }
}

internal sealed class TracingSettings
{
    [Range(0, 1_000_000)]
    public int InstancesPerBatch { get; set; } = 4;
}

internal sealed class PageSettings
{
    public bool Enabled { get; set; } = true;
}
