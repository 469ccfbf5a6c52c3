using System.Diagnostics;

namespace EfxPo.Tracing;

/// <summary>
/// The span of one solve, and those of its phases. A phase lasts until the next begins. A solve that nobody records
/// has no trace at all, and pays only a test for null. Not thread-safe.
/// </summary>
internal sealed class SolveTrace : IDisposable
{
    public const string SourceName = "EfxPo";
    public const string DivideSpan = "efxpo.divide";
    public const string AuditSpan = "efxpo.audit";

    private const string SpanName = "efxpo.solve";
    private const string ProbesTag = "efxpo.probes";

    public static readonly ActivitySource Source = new(SourceName);

    private Activity? _phase;
    private int _probes;

    private SolveTrace(Activity span) => Span = span;

    public Activity Span { get; }

    /// <summary>A child of the current activity, or else a root.</summary>
    public static SolveTrace? Start(string name = SpanName) => Of(Source.StartActivity(name));

    public static SolveTrace? Start(Activity? parent, string name = SpanName) => Of(StartChild(parent, name));

    /// <summary>
    /// The parent is explicit because a solve often runs on another thread than its request was read on.
    /// </summary>
    public static Activity? StartChild(Activity? parent, string name) =>
        parent is { Recorded: true } ? Source.StartActivity(name, ActivityKind.Internal, parent.Context) : null;

    /// <summary>Begins a phase, unless it is the current one: an edge may begin one before the solver does.</summary>
    public void Enter(string phase)
    {
        if (_phase?.OperationName != phase)
        {
            _phase?.Dispose();
            _phase = Span.IsAllDataRequested ? Source.StartActivity(phase, ActivityKind.Internal, Span.Context) : null;
        }
    }

    /// <summary>Begins a phase whose span says how many probes it made.</summary>
    public void EnterSearch(string phase)
    {
        Enter(phase);
        _phase?.SetTag(ProbesTag, _probes = 0);
    }

    public void CountProbe() => _phase?.SetTag(ProbesTag, ++_probes);

    /// <summary>Sizes and the construction, never anyone's values.</summary>
    public void Describe(int rows, long agents, Certificate certificate) => Span
        .SetTag("efxpo.rows", rows)
        .SetTag("efxpo.agents", agents)
        .SetTag("efxpo.construction", Labels<Construction>.Of(certificate.Construction))
        .SetTag("efxpo.swapped", certificate.Swapped)
        .SetTag(ProbesTag, certificate.Probes);

    public void Dispose()
    {
        _phase?.Dispose();
        Span.Dispose();
    }

    private static SolveTrace? Of(Activity? span) => span is null ? null : new SolveTrace(span);
}
