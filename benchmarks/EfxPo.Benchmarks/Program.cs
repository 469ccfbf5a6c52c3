using EfxPo.Benchmarks.Dividing;
using EfxPo.Benchmarks.Library;
using EfxPo.Benchmarks.Measuring;
using EfxPo.Benchmarks.Rivals;
using EfxPo.Benchmarks.Service;
using EfxPo.Benchmarks.Tool;

if (args is [ToolBenchmarks.BarePassFlag, string table])
{
    ToolBenchmarks.BarePass(table);
    return 0;
}

if (args is ["--beside", string assembly])
{
    Bench.PrintHeader();
    await TransportBenchmarks.BesideBuildAsync(new Bench(isTiny: false), Path.GetFullPath(assembly));
    return 0;
}

Dictionary<string, Func<Bench, Task>> sections = new()
{
    ["library"] = Run(LibraryBenchmarks.Run),
    ["rules"] = RulesBenchmarks.RunAsync,
    ["divide"] = DivideBenchmarks.RunAsync,
    ["divide-rivals"] = Run(DivideBenchmarks.RunRivals),
    ["bargain"] = BargainBenchmarks.RunAsync,
    ["bargain-rivals"] = Run(BargainBenchmarks.RunRivals),
    ["growth"] = Run(GrowthPlot.Run),
    ["transport"] = TransportBenchmarks.BesideIdleServerAsync,
    ["tracing"] = TransportBenchmarks.TracingAsync,
    ["load"] = LoadBenchmarks.RunAsync,
    ["latency"] = LoadBenchmarks.NeighboursAsync,
    ["sharing"] = SharingBenchmarks.RunAsync,
    ["client"] = ClientBenchmarks.RunAsync,
    ["languages"] = LanguageBenchmarks.RunAsync,
    ["tool"] = ToolBenchmarks.RunAsync,
    ["rivals"] = Run(RivalBenchmarks.Run),
    ["capped-rivals"] = Run(RivalBenchmarks.RunWithTerms),
};

string[] chosen = [.. args.Where(arg => arg != "--tiny")];
if (chosen.Except(sections.Keys).Any())
{
    Console.Error.WriteLine($"usage: scripts/benchmark [--tiny] [{string.Join("] [", sections.Keys)}]");
    return 2;
}

var bench = new Bench(isTiny: args.Contains("--tiny"));
if (bench.IsTiny)
{
    Console.WriteLine("A tiny run: it shows that each benchmark works, and its figures mean nothing.");
}

Bench.PrintHeader();
foreach (string name in chosen.Length > 0 ? chosen : [.. sections.Keys])
{
    await sections[name](bench);
}

return 0;

static Func<Bench, Task> Run(Action<Bench> section) => bench => Task.Run(() => section(bench));
