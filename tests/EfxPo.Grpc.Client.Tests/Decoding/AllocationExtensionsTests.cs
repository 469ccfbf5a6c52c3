namespace EfxPo.Grpc.Client.Tests.Decoding;

public sealed class AllocationExtensionsTests(SharedServer server)
{
    private static readonly V1.SolveOptions OmitRows = new() { OmitRows = true };

    [Fact]
    public async Task BothHelpers_GiveEveryVectorsAnswer()
    {
        using EfxPoClient client = server.Process.Client();
        V1.Instance[] instances = [.. TestVector.All.Select(vector => vector.Case.ToWire())];
        List<V1.Result> listed = await client.SolveAsync(instances.ToAsyncEnumerable()).AllAsync();
        List<V1.Result> omitted = await client.SolveAsync(instances.ToAsyncEnumerable(), OmitRows).AllAsync();
        Assert.All(TestVector.All, (vector, i) =>
        {
            V1.Bundle[] expected = [.. vector.Bundles.Select(Messages.ToWire)];
            Assert.Equal(expected, listed[i].Allocation.BundlesByRow());
            Assert.Equal(expected, expected.Select((_, row) => omitted[i].Allocation.BundleOf(instances[i].Agents, row)));
        });
    }

    [Fact]
    public void BundleOf_AnyValues_AgreesWithTheRows() => Cases.Any(mostRows: 12).ForAll(2000, AssertPlacesEveryAgent);

    [Fact]
    public void BundleOf_PowerOfTwoBesideItsNeighbour_TellsThemApart() => AssertPlacesEveryAgent(
        new Case(new Bundle(1, 1), ["1", "1"], ["2.9802322387695312e-8", "2.980232238769531e-8"]));

    [Fact]
    public void BundleOf_Cohorts_AgreesWithTheRowCounts() => Cases.Cohorts.ForAll(2000, AssertPlacesEveryAgent);

    [Fact]
    public void BundleOf_NoSuchAgent_Throws()
    {
        V1.Instance instance = Messages.Example.ToWire();
        V1.Allocation allocation = Messages.Expected(instance);
        Assert.Throws<ArgumentOutOfRangeException>("row", () => allocation.BundleOf(instance.Agents, 2));
        Assert.Throws<ArgumentOutOfRangeException>("member", () => allocation.BundleOf(instance.Agents, 0, member: 1));
        Assert.Throws<ArgumentException>("agents", () => Messages.Expected(Messages.RandomInstance(1000)).BundleOf(instance.Agents, 0));
    }

    [Fact]
    public void BundlesByRow_OmittedRowsOrCohorts_Throws()
    {
        Assert.Throws<ArgumentException>(Messages.Expected(Messages.Example.ToWire(), OmitRows).BundlesByRow);
        Assert.Throws<ArgumentException>(Messages.Expected((Messages.Example with { Counts = [2, 3] }).ToWire()).BundlesByRow);
    }

    private static void AssertPlacesEveryAgent(Case given)
    {
        V1.Instance instance = given.ToWire();
        V1.Allocation omitted = Messages.Expected(instance, OmitRows);
        ulong[] placed = new ulong[given.Rows];
        foreach (V1.Segment segment in Messages.Expected(instance).Segments)
        {
            foreach ((int i, uint row) in segment.Rows.Index())
            {
                Assert.Equal(segment.Bundle, omitted.BundleOf(instance.Agents, (int)row, placed[row]));
                placed[row] += segment.RowCounts.Count > 0 ? segment.RowCounts[i] : 1;
                Assert.Equal(segment.Bundle, omitted.BundleOf(instance.Agents, (int)row, placed[row] - 1));
            }
        }
    }
}
