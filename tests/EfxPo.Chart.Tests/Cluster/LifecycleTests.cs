namespace EfxPo.Chart.Tests.Cluster;

/// <summary>A release's whole life, under the restricted Pod Security Standard.</summary>
public sealed class LifecycleTests(ControlPlane cluster)
{
    public static TheoryData<string> Features => [.. Release.EachFeatureAndAll(Release.Chart)];

    [Theory]
    [MemberData(nameof(Features))]
    public async Task Release_InstallsUpgradesRollsBackAndUninstalls(string features)
    {
        string[] values = Release.ValuesOptions(Release.Chart, features.Split(' '));
        LiveRelease release = await cluster.NewReleaseAsync(helm: 4);
        async Task<string> ImageAsync() => (await release.DeploymentAsync()).Spec.Template.Spec.Containers[0].Image;

        await release.InstallAsync(Release.Chart, values);
        await release.ServesFromAsync(2);
        string installed = await ImageAsync();

        await release.UpgradeAsync([.. values, "--set=image.tag=next"]);
        await release.ServesFromAsync(2);
        Assert.EndsWith(":next", await ImageAsync());

        await release.RollBackAsync(1);
        await release.ServesFromAsync(2);
        Assert.Equal(installed, await ImageAsync());

        Assert.Contains("POD LOGS", (await release.HelmAsync("test", "--logs")).Succeeded());
        await release.UninstallAsync();
    }

    [Fact]
    public async Task Namespace_RefusesAPodThatIsNotRestricted()
    {
        LiveRelease release = await cluster.NewReleaseAsync(helm: 4);
        await release.InstallAsync(Release.Chart, "--set=replicaCount=0,securityContext.allowPrivilegeEscalation=true");

        (await release.HelmAsync("test")).FailedWith("violates PodSecurity");
    }

    [Theory]
    [InlineData("tolerations[0].operator=Maybe", "Maybe")]
    [InlineData("affinity.nodeAfinity.a=b", "nodeAfinity")]
    public async Task ApiServer_RefusesABadValueOrField(string value, string message)
    {
        LiveRelease release = await cluster.NewReleaseAsync(helm: 4);

        (await release.HelmAsync("install", Release.Chart, $"--set={value}")).FailedWith(message);
    }

    [Fact]
    public async Task HelmTest_ThatFailsShowsItsLogAndLeavesNoPod()
    {
        LiveRelease release = await cluster.NewReleaseAsync(helm: 4);
        await release.InstallAsync(Release.Chart, "--set=image.tag=broken");

        (await release.HelmAsync("test", "--logs")).FailedWith("POD LOGS");
        await release.UninstallAsync();
    }

    [Fact]
    public async Task HelmTest_UnderHelm3ShowsItsLogAndSaysHowToDeleteItsPod()
    {
        LiveRelease release = await cluster.NewReleaseAsync(helm: 3);
        await release.InstallAsync(Release.Chart, "--set=replicaCount=0");

        string output = (await release.HelmAsync("test", "--logs")).Succeeded();

        Assert.Contains("POD LOGS", output);
        Assert.Matches($"kubectl delete pod .* {Assert.Single(await release.PodsAsync())}\n", output);
    }
}
