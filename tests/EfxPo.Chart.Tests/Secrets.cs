namespace EfxPo.Chart.Tests;

/// <summary>The Secrets that the chart's ci values name, as folders. Servers and callers have different authorities.</summary>
internal sealed class Secrets : IDisposable
{
    public const string ApiKey = "second-key";

    private readonly DirectoryInfo _root = Directory.CreateTempSubdirectory("efxpo-chart-");

    public Secrets()
    {
        Servers.WriteSecret(Folder("server-tls"), "efxpo.example.com");
        Callers.WriteSecret(Folder("caller-tls"), "caller");
        File.WriteAllText(PathOf("callers", "authorities.pem"), Callers.Root.ExportCertificatePem());
        File.WriteAllText(PathOf("api-keys", "current"), $"\nfirst-key\r\n{ApiKey}\n");
    }

    public Authority Servers { get; } = new("Servers");

    public Authority Callers { get; } = new("Callers");

    public string Folder(string secret) => _root.CreateSubdirectory(secret).FullName;

    public string PathOf(string secret, string key) => Path.Combine(Folder(secret), key);

    /// <summary>Lays out a pod's volumes, and returns what turns a path in its container into a path here.</summary>
    public Func<string, string> Mount(V1PodSpec pod)
    {
        string root = Folder($"pod-{Guid.NewGuid()}");
        IList<V1VolumeMount> mounts = pod.Containers.Single().VolumeMounts ?? [];
        foreach (V1VolumeMount mount in mounts)
        {
            V1SecretVolumeSource secret = pod.Volumes.Single(volume => volume.Name == mount.Name).Secret;
            string folder = Directory.CreateDirectory(root + mount.MountPath).FullName;
            foreach (V1KeyToPath item in secret.Items)
            {
                File.Copy(PathOf(secret.SecretName, item.Key), Path.Combine(folder, item.Path));
            }
        }

        return text => mounts.Aggregate(text, (moved, mount) => moved.Replace($"{mount.MountPath}/", $"{root}{mount.MountPath}/"));
    }

    public void Dispose()
    {
        Servers.Dispose();
        Callers.Dispose();
        _root.Delete(recursive: true);
    }
}
