namespace EfxPo.Chart.Tests.Cluster;

/// <summary>The number of pods as it passes between Helm and the autoscaler. Helm 3 patches, and Helm 4 applies.</summary>
public sealed class AutoscalingTests(ControlPlane cluster)
{
    private const string On = "--set=autoscaling.enabled=true,autoscaling.minReplicas=3";
    private const string Six = "--set=replicaCount=6";

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    public async Task Install_StartsMinReplicasAndARollbackReturnsToThem(int helm)
    {
        LiveRelease release = await cluster.NewReleaseAsync(helm);

        await release.InstallAsync(Release.Chart, On);
        await release.ServesFromAsync(3);

        await release.UpgradeAsync(Six);
        await release.RollBackAsync(1);
        await release.ServesFromAsync(3);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    public async Task TurningItOnAndOff_StopsNoPod(int helm)
    {
        (string[] before, string[] after) = await TurnOnAndOffAsync(helm, Release.Chart);

        Assert.Equal(before, after);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    public async Task TurningItOnAndOff_WithANewVersion_KeepsTheCountWhileItRolls(int helm)
    {
        (string[] before, string[] after) = await TurnOnAndOffAsync(helm, ReleasedChart.Folder);

        Assert.Empty(before.Intersect(after));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    public async Task Upgrade_RaisesToMinReplicasAndKeepsWhatTheAutoscalerChose(int helm)
    {
        LiveRelease release = await cluster.NewReleaseAsync(helm);
        await release.InstallAsync(Release.Chart);

        await release.UpgradeAsync(On);
        await release.ServesFromAsync(3);

        await release.ScaleAsync(8);
        await release.UpgradeAsync(On);
        await release.ServesFromAsync(8);
    }

    [Fact]
    public async Task Rollback_UnderHelm4KeepsWhatTheAutoscalerChoseOrStops()
    {
        LiveRelease release = await cluster.NewReleaseAsync(helm: 4);
        await release.InstallAsync(Release.Chart, On);
        await release.ScaleAsync(5);
        await release.UpgradeAsync(On);
        await release.UpgradeAsync(On, "--set=image.tag=next");
        await release.ScaleAsync(8);

        await release.RollBackAsync(2);
        await release.ServesFromAsync(8);

        (await release.HelmAsync("rollback", "1")).FailedWith(".spec.replicas");
        (await release.HelmAsync("upgrade", Release.Chart, Six)).FailedWith(".spec.replicas");
        await release.ServesFromAsync(8);

        await release.UpgradeAsync(Six, "--force-conflicts");
        await release.UpgradeAsync(On);
        await release.ServesFromAsync(6);
    }

    /// <summary>Six pods serve after every step. Returns them as they were at first and at last.</summary>
    private async Task<(string[] Before, string[] After)> TurnOnAndOffAsync(int helm, string installed)
    {
        LiveRelease release = await cluster.NewReleaseAsync(helm);
        await release.InstallAsync(installed, Six);
        await release.ServesFromAsync(6);
        string[] before = await release.PodsAsync();

        Func<Task>[] steps =
            [() => release.UpgradeAsync(On), () => release.UpgradeAsync(On), () => release.RollBackAsync(1), () => release.RollBackAsync(3)];
        foreach (Func<Task> step in steps)
        {
            await step();
            await release.ServesFromAsync(6);
        }

        return (before, await release.PodsAsync());
    }
}
