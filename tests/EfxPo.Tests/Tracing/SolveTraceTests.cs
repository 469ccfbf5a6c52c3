using System.Diagnostics;

namespace EfxPo.Tests.Tracing;

public class SolveTraceTests
{
    [Fact]
    public void Solve_WithAListener_HasASpanForEachPhase()
    {
        List<Activity> spans = Record(() => Solver.Solve(new Agents([1, 1, 1, 1], [1, 3, 4, 5]), new Bundle(12, 9)));

        Assert.Equal(["preprocess", "check_extremes 2", "search_t 2", "search_k 2", "encode", "solve 6"], spans.Select(Describe));
        Assert.All(spans.SkipLast(1), phase => Assert.Equal(spans[^1].SpanId, phase.ParentSpanId));
        Assert.Equal("split_in_search_k", spans[^1].GetTagItem("efxpo.construction"));
    }

    private static string Describe(Activity span) => $"{span.OperationName["efxpo.".Length..]} {span.GetTagItem("efxpo.probes")}".Trim();

    /// <summary>Samples only its own trace, since other tests solve meanwhile.</summary>
    private static List<Activity> Record(Action solve)
    {
        List<Activity> spans = [];
        using Activity root = new Activity("test").Start();
        ActivityTraceId trace = root.TraceId;
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "EfxPo",
            Sample = (ref options) => options.Parent.TraceId == trace ? ActivitySamplingResult.AllDataAndRecorded : ActivitySamplingResult.None,
            ActivityStopped = spans.Add,
        };
        ActivitySource.AddActivityListener(listener);

        solve();

        Assert.Same(root, Activity.Current);
        return spans;
    }
}
