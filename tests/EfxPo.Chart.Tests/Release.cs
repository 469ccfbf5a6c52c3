using System.Reflection;
using System.Text.RegularExpressions;
using k8s;

namespace EfxPo.Chart.Tests;

/// <summary>What real helm renders, read strictly: a misspelt or repeated field is an error.</summary>
internal sealed partial class Release
{
    private Release(string manifests)
    {
        // The client has no types for custom resources. tools/validate.js checks those.
        IEnumerable<string> builtIn = Separator().Split(manifests)
            .Where(manifest => manifest.Contains("\nkind: ") && !CustomKind().IsMatch(manifest));
        Objects = [.. builtIn.SelectMany(manifest => KubernetesYaml.LoadAllFromString(manifest, strict: true))];
    }

    public static string Chart { get; } =
        typeof(Release).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(a => a.Key == "Chart").Value!;

    public IReadOnlyList<object> Objects { get; }

    public V1PodTemplateSpec Server => One<V1Deployment>().Spec.Template;

    public V1Pod Test => One<V1Pod>();

    /// <param name="values">A values file's text.</param>
    /// <param name="features">Files of the chart's ci folder, by the first part of their names.</param>
    public static async Task<Release> RenderAsync(string values = "", params string[] features) =>
        new((await HelmAsync(["template", "demo"], values, features)).Succeeded());

    public static Task<Command> HelmAsync(string[] command, string values, params string[] features) =>
        Helm.RunAsync(4, kubeconfig: "/dev/null", [.. command, Chart, .. ValuesOptions(Chart, features), "--values=-"], values);

    /// <summary>The features of a chart's ci folder, each alone and then all together.</summary>
    public static string[] EachFeatureAndAll(string chart)
    {
        string[] features = [.. Directory.GetFiles($"{chart}/ci").Select(path => Path.GetFileName(path).Replace("-values.yaml", "")).Order()];
        return [.. features, string.Join(' ', features)];
    }

    public static string[] ValuesOptions(string chart, string[] features) =>
        [.. features.Select(feature => $"--values={chart}/ci/{feature}-values.yaml")];

    public static bool Selects(IDictionary<string, string> selector, V1ObjectMeta pod) => selector.All(pod.Labels.Contains);

    public T One<T>() => Objects.OfType<T>().Single();

    public T Named<T>(string name)
        where T : IMetadata<V1ObjectMeta> => Objects.OfType<T>().Single(item => item.Metadata.Name == name);

    [GeneratedRegex("^---$", RegexOptions.Multiline)]
    private static partial Regex Separator();

    [GeneratedRegex("^kind: (GRPCRoute|PrometheusRule|ServiceMonitor)$", RegexOptions.Multiline)]
    private static partial Regex CustomKind();
}
