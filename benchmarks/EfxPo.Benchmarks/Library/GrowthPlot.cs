using System.Xml.Linq;
using EfxPo.Benchmarks.Measuring;

namespace EfxPo.Benchmarks.Library;

/// <summary>Time against the number of agents, drawn on logarithmic axes to artifacts/growth.svg.</summary>
internal static class GrowthPlot
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private static readonly (string Name, string Colour, Func<Table[], Action> Work)[] Series =
    [
        ("ratios and Array.Sort", "#777", all => Each(all, (table, _) => table.SortRowsByRatio())),
        ("Solver.Solve, with rows", "#3b73b9", all => Each(all, (table, supply) => Solver.Solve(table.Agents, supply))),
        ("Population.Solve", "#c96f0a", Ranked),
    ];

    public static void Run(Bench bench)
    {
        int[] sizes = [.. Enumerable.Range(1, bench.IsTiny ? 2 : 7).Select(power => (int)Math.Pow(10, power))];
        var plot = new XElement(
            Svg + "svg",
            Attributes(("viewBox", "0 0 760 370"), ("font-family", "system-ui, sans-serif"), ("font-size", 13)),
            Shape("rect", ("width", 760), ("height", 370), ("fill", "#fff")),
            Text("agents", X(10_000), 360, "middle"));
        foreach (double seconds in Enumerable.Range(-7, 8).Select(power => double.Exp10(power)))
        {
            plot.Add(Shape("path", ("d", $"M{X(10)},{Y(seconds)} H{X(1e7)}"), ("stroke", "#e3e3e3")));
            plot.Add(Text(Bench.Time(seconds), X(10) - 10, Y(seconds) + 4, "end"));
        }

        plot.Add(sizes.Select(size => Text($"{size:N0}", X(size), 338, "middle")));
        foreach ((string name, string colour, Func<Table[], Action> work) in Series)
        {
            double[] seconds = [.. sizes.Select(size => Measure(bench, work(Tables(size))))];
            string points = string.Join(' ', sizes.Zip(seconds, (size, time) => $"{X(size)},{Y(time)}"));
            plot.Add(
                Shape("polyline", ("points", points), ("fill", "none"), ("stroke", colour), ("stroke-width", 2.5)));
            plot.Add(Text(name, X(sizes[^1]) + 8, Y(seconds[^1]) + 4, "start", colour));
        }

        plot.Save(Path.Combine(Directory.CreateDirectory("artifacts").FullName, "growth.svg"));
    }

    /// <summary>Many small tables, or the processor would learn one's branches by heart.</summary>
    private static Table[] Tables(int rows) =>
        [.. Enumerable.Range(0, Math.Max(100_000 / rows, 1)).Select(seed => Table.Random(rows, seed))];

    private static Action Each(Table[] tables, Action<Table, Bundle> work)
    {
        Func<Table> table = LibraryBenchmarks.InTurn(tables);
        Func<Bundle> supply = LibraryBenchmarks.InTurn(Table.Supplies(1_000_000, tables[0].First.Length));
        return () => work(table(), supply());
    }

    private static Action Ranked(Table[] tables)
    {
        var population = new Population(tables[0].Agents);
        return Each(tables, (_, supply) => population.Solve(supply));
    }

    private static double Measure(Bench bench, Action work) =>
        Bench.Percentile(Enumerable.Range(0, bench.Rounds).Select(_ => bench.Seconds(work)), 0.5);

    private static int X(double agents) => (int)(70 + (85 * (Math.Log10(agents) - 1)));

    private static int Y(double seconds) => (int)(34 - (40 * Math.Log10(seconds)));

    private static XElement Text(string text, int x, int y, string anchor, string colour = "#222") =>
        new(Svg + "text", Attributes(("x", x), ("y", y), ("text-anchor", anchor), ("fill", colour)), text);

    private static XElement Shape(string name, params (string, object)[] attributes) =>
        new(Svg + name, Attributes(attributes));

    private static IEnumerable<XAttribute> Attributes(params (string Name, object Value)[] attributes) =>
        attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value));
}
