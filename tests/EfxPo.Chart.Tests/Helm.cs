using System.Diagnostics;

namespace EfxPo.Chart.Tests;

/// <summary>Runs real Helm, which is told of no cluster but the one in the given kubeconfig.</summary>
internal static class Helm
{
    public static Task<Command> RunAsync(int major, string kubeconfig, IEnumerable<string> arguments, string input = "")
    {
        string program = Environment.GetEnvironmentVariable($"EFXPO_HELM{major}")
            ?? throw new InvalidOperationException($"EFXPO_HELM{major} must name Helm {major}: run scripts/check-chart");
        var start = new ProcessStartInfo(program, arguments) { Environment = { ["KUBECONFIG"] = kubeconfig } };
        foreach (string name in start.Environment.Keys.Where(name => name.StartsWith("HELM_", StringComparison.Ordinal)).ToList())
        {
            start.Environment.Remove(name);
        }

        return Command.RunAsync(start, input);
    }
}
