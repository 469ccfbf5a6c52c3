using System.Diagnostics;

namespace EfxPo.Tracing;

/// <summary>
/// The span of one solve, which starts those of its phases. The default records and allocates nothing.
/// </summary>
internal readonly struct SolveTrace : IDisposable
{
    public const string SourceName = "EfxPo";

    public const string Preprocess = "efxpo.preprocess";
    public const string CheckExtremes = "efxpo.check_extremes";
    public const string SearchT = "efxpo.search_t";
    public const string SearchK = "efxpo.search_k";
    public const string Reallocate = "efxpo.reallocate";
    public const string Encode = "efxpo.encode";

    public const string ProbesTag = "efxpo.probes";

    public static readonly ActivitySource Source = new(SourceName);

    private SolveTrace(Activity? span) => Span = span;

    public Activity? Span { get; }

    public static SolveTrace Start(Activity? parent) => new(StartChild(parent, "efxpo.solve"));

    public Activity? Phase(string name) => StartChild(Span, name);

    public void Dispose() => Span?.Dispose();

    /// <summary>
    /// The parent is explicit because a solve often runs on another thread than its request was read on.
    /// </summary>
    public static Activity? StartChild(Activity? parent, string name) =>
        parent is { Recorded: true } ? Source.StartActivity(name, ActivityKind.Internal, parent.Context) : null;
}
