namespace EfxPo.Chart.Tests.Cluster;

/// <summary>Upgrades from the released chart, and names and values that an API server is particular about.</summary>
public sealed class UpgradeTests(ControlPlane cluster)
{
    private const string Long = "abcdefghij-abcdefghij-abcdefghij-abcdefghij-abcdefghi";

    public static TheoryData<int, string> ReleasedFeatures =>
    [
        .. Release.EachFeatureAndAll(ReleasedChart.Folder).Select(features => (4, features)),
        (3, "default"),
        (3, Release.EachFeatureAndAll(ReleasedChart.Folder)[^1]),
    ];

    // With --reuse-values, the values that are new since the release are absent, and do not have their defaults.
    [Theory]
    [MemberData(nameof(ReleasedFeatures))]
    public async Task ReleasedChart_UpgradesWithItsValuesAndRollsBack(int helm, string features)
    {
        LiveRelease release = await cluster.NewReleaseAsync(helm);
        await release.InstallAsync(ReleasedChart.Folder, Release.ValuesOptions(ReleasedChart.Folder, features.Split(' ')));
        int replicas = features.Contains("autoscaling") ? 6 : 2;
        await release.ScaleAsync(replicas);

        await release.UpgradeAsync("--reuse-values");
        await release.ServesFromAsync(replicas);

        await release.RollBackAsync(1);
        await release.ServesFromAsync(replicas);
    }

    [Theory]
    [InlineData("2026-q1", "nameOverride=", "efxpo-2026-q1-efxpo")]
    [InlineData("v1.2", "nameOverride=", "v1-2-efxpo")]
    [InlineData(Long, "nameOverride=", Long)]
    [InlineData("demo", "fullnameOverride=9lives", "efxpo-9lives")]
    [InlineData("demo", $"nameOverride={Long}jabcdefgh.i", "demo-abcdefghij-abcdefghij-abcdefghij-abcdefghij-abcde")]
    [InlineData("demo", "resources.limits.cpu=500m,resources.requests.cpu=0.5", "demo-efxpo")]
    [InlineData("demo", "ingress.enabled=true,ingress.http.host=*.example.com", "demo-efxpo")]
    public async Task Install_TakesUnusualNamesAndValues(string name, string values, string fullName)
    {
        LiveRelease release = await cluster.NewReleaseAsync(helm: 4, name);

        await release.InstallAsync(Release.Chart, $"--set={values}");

        await release.ServesFromAsync(2);
        Assert.Equal(fullName, (await release.DeploymentAsync()).Name());
    }

    [Theory]
    [InlineData(3, "efxpo-divider", "")]
    [InlineData(4, "efxpo-divider", "")]
    [InlineData(4, "demo", "fixed")]
    public async Task NameOverride_ThatWouldChangeTheSelectorStopsBeforeAnyChange(int helm, string name, string fullName)
    {
        LiveRelease release = await cluster.NewReleaseAsync(helm, name);
        await release.InstallAsync(Release.Chart, $"--set=fullnameOverride={fullName}");

        Command upgrade = await release.HelmAsync("upgrade", Release.Chart, "--reuse-values", "--set=nameOverride=divider");

        upgrade.FailedWith("nameOverride must stay \"efxpo\"");
        await release.ServesFromAsync(2);
    }

    [Fact]
    public async Task NameOverride_ThatRenamesTheReleaseReplacesIt()
    {
        LiveRelease release = await cluster.NewReleaseAsync(helm: 4);
        await release.InstallAsync(Release.Chart);

        await release.UpgradeAsync("--set=nameOverride=divider");

        await release.ServesFromAsync(2);
        Assert.Equal("demo-divider", (await release.DeploymentAsync()).Name());
    }
}
