using EfxPo.Benchmarks.Library;
using EfxPo.Benchmarks.Measuring;

Dictionary<string, Func<Bench, Task>> sections = new()
{
    ["library"] = Run(LibraryBenchmarks.Run),
};

string[] chosen = [.. args.Where(arg => arg != "--tiny")];
if (chosen.Except(sections.Keys).Any())
{
    Console.Error.WriteLine($"usage: scripts/benchmark [--tiny] [{string.Join("] [", sections.Keys)}]");
    return 2;
}

var bench = new Bench(isTiny: args.Contains("--tiny"));
Bench.PrintHeader();
foreach (string name in chosen.Length > 0 ? chosen : [.. sections.Keys])
{
    await sections[name](bench);
}

return 0;

static Func<Bench, Task> Run(Action<Bench> section) => bench => Task.Run(() => section(bench));
