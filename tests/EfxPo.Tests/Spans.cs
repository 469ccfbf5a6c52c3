using System.Diagnostics;

namespace EfxPo.Tests;

internal static class Spans
{
    /// <summary>Samples only its own trace, since other tests solve meanwhile.</summary>
    public static List<Activity> Record(Action solve, Action<Activity>? onEnd = null)
    {
        List<Activity> spans = [];
        using Activity root = new Activity("test").Start();
        ActivityTraceId trace = root.TraceId;
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "EfxPo",
            Sample = (ref options) => options.Parent.TraceId == trace ? ActivitySamplingResult.AllDataAndRecorded : ActivitySamplingResult.None,
            ActivityStopped = spans.Add + onEnd,
        };
        ActivitySource.AddActivityListener(listener);

        solve();

        Assert.Same(root, Activity.Current);
        return spans;
    }
}
