using System.Net;
using k8s;
using k8s.Autorest;

namespace EfxPo.Chart.Tests.Cluster;

/// <summary>
/// Reports what a scheduler and a kubelet would, and runs nothing: a server is ready at once, and a test has passed
/// unless its image's tag is "broken".
/// </summary>
internal sealed class PretendNode(Kubernetes api)
{
    private const string Name = "pretend";

    private int _servers;

    public async Task RunAsync(CancellationToken stopping)
    {
        await api.CoreV1.CreateNodeAsync(new() { Metadata = new() { Name = Name } }, cancellationToken: stopping);
        await foreach ((WatchEventType change, V1Pod pod) in
            api.CoreV1.WatchListPodForAllNamespacesAsync(resourceVersion: "0", cancellationToken: stopping))
        {
            try
            {
                if (change == WatchEventType.Added)
                {
                    await StartAsync(pod);
                }
                else if (change == WatchEventType.Modified && pod.Metadata.DeletionGracePeriodSeconds > 0)
                {
                    await api.CoreV1.DeleteNamespacedPodAsync(pod.Name(), pod.Namespace(), gracePeriodSeconds: 0, cancellationToken: stopping);
                }
            }
            catch (HttpOperationException error) when (error.Response.StatusCode is HttpStatusCode.NotFound or HttpStatusCode.Conflict)
            {
                // The pod was deleted meanwhile.
            }
        }
    }

    private async Task StartAsync(V1Pod pod)
    {
        V1PodStatus status;
        if (pod.Spec.RestartPolicy == "Never")
        {
            // A pod that is on no node has an empty log. For any other, the API server would ask a kubelet.
            status = new() { Phase = pod.Spec.Containers[0].Image.EndsWith(":broken", StringComparison.Ordinal) ? "Failed" : "Succeeded" };
        }
        else
        {
            var binding = new V1Binding { Metadata = new() { Name = pod.Name() }, Target = new() { Name = Name } };
            await api.CoreV1.CreateNamespacedPodBindingAsync(binding, pod.Name(), pod.Namespace());
            status = new() { Phase = "Running", PodIP = $"192.0.2.{1 + (_servers++ % 254)}", Conditions = [new() { Type = "Ready", Status = "True" }] };
        }

        await api.CoreV1.PatchNamespacedPodStatusAsync(new V1Patch(new { status }, V1Patch.PatchType.MergePatch), pod.Name(), pod.Namespace());
    }
}
