using System.Diagnostics;

namespace EfxPo.Tests.Tracing;

public class SolveTraceTests
{
    [Fact]
    public void Solve_WithAListener_HasASpanForEachPhase()
    {
        List<Activity> spans = Spans.Record(() => Solver.Solve(new Agents([1, 1, 1, 1], [1, 3, 4, 5]), new Bundle(12, 9)));

        Assert.Equal(["preprocess", "check_extremes 2", "search_t 2", "search_k 2", "encode", "solve 6"], spans.Select(Describe));
        Assert.All(spans.SkipLast(1), phase => Assert.Equal(spans[^1].SpanId, phase.ParentSpanId));
        Assert.Equal("split_in_search_k", spans[^1].GetTagItem("efxpo.construction"));
    }

    [Fact]
    public void Solve_Market_HasASpanForEachPhase()
    {
        List<Activity> spans = Spans.Record(() => Solver.Solve(new Agents([1, 1], [1, 9]) { Weights = [1, 2] }, new Bundle(50, 30)));

        Assert.Equal(
            ["preprocess", "line_up", "check_extremes", "search_stations", "search_price", "settle", "check", "encode", "solve"],
            spans.Select(span => Describe(span).Split(' ')[0]));
    }

    private static string Describe(Activity span) => $"{span.OperationName["efxpo.".Length..]} {span.GetTagItem("efxpo.probes")}".Trim();
}
