namespace EfxPo.Grpc.Client.Tests.Decoding;

public sealed class AllocationExtensionsTests(SharedServers servers)
{
    private static readonly V1.SolveOptions OmitRows = new() { OmitRows = true };

    [Fact]
    public async Task BothHelpers_GiveEveryVectorsAnswer()
    {
        using EfxPoClient client = servers.Plain.Client();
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

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void BundleOf_Lottery_BreaksTiesAsTheSolverDid(bool chores) => Cases.Any(mostRows: 12).ForAll(
        1000, given => AssertPlacesEveryAgent(given with { Rules = new() { Chores = chores, Lottery = ulong.MaxValue - (ulong)given.Rows } }));

    [Fact]
    public void BundleOf_WeightsAndCaps_AgreesWithTheRows()
    {
        Cases.Cohorts.WithTerms().ForAll(1000, AssertPlacesEveryAgent);
        Cases.Any(mostRows: 12).WithTerms().ForAll(1000, given => AssertPlacesEveryAgent(given with { Rules = given.Rules with { Lottery = 7 } }));
    }

    [Fact]
    public void BothHelpers_AsManySegmentsAsRows_PlaceEveryRow()
    {
        const int Rows = 3000;
        V1.Instance instance = Messages.RandomInstance(Rows);
        instance.Agents.FirstCaps.AddRange(Enumerable.Range(0, Rows).Select(row => (ulong)row));
        instance.Agents.SecondCaps.AddRange(instance.Agents.FirstCaps);
        instance.Supply = new() { First = ulong.MaxValue, Second = ulong.MaxValue };
        V1.Allocation listed = Messages.Expected(instance), omitted = WithoutRows(listed);

        Assert.Equal(Rows, omitted.Segments.Count);
        Assert.Equal(instance.Agents.FirstCaps, listed.BundlesByRow().Select(bundle => bundle.First));
        Assert.Equal(instance.Agents.FirstCaps, Enumerable.Range(0, Rows).Select(row => omitted.BundleOf(instance, row).Second));
    }

    [Fact]
    public void BundleOf_WithoutTheRulesThatWereSent_Throws()
    {
        V1.Instance plain = Messages.Example.ToWire(), drawn = (Messages.Example with { Rules = new() { Lottery = 1 } }).ToWire();
        Assert.Throws<ArgumentException>("agents", () => Messages.Expected(drawn).BundleOf(drawn.Agents, 0));
        Assert.Throws<ArgumentException>("instance", () => Messages.Expected(drawn).BundleOf(plain, 0));
        Assert.Throws<ArgumentException>("instance", () => Messages.Expected(plain).BundleOf(drawn, 0));
    }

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

    private static V1.Allocation WithoutRows(V1.Allocation listed)
    {
        V1.Allocation omitted = listed.Clone();
        foreach (V1.Segment segment in omitted.Segments)
        {
            segment.Rows.Clear();
            segment.RowCounts.Clear();
        }

        return omitted;
    }

    private static void AssertPlacesEveryAgent(Case given)
    {
        V1.Instance instance = given.ToWire();
        V1.Allocation listed = Messages.Expected(instance), omitted = WithoutRows(listed);
        ulong[] placed = new ulong[given.Rows];
        foreach (V1.Segment segment in listed.Segments)
        {
            foreach ((int i, uint row) in segment.Rows.Index())
            {
                Assert.Equal(segment.Bundle, omitted.BundleOf(instance, (int)row, placed[row]));
                placed[row] += segment.RowCounts.Count > 0 ? segment.RowCounts[i] : 1;
                Assert.Equal(segment.Bundle, omitted.BundleOf(instance, (int)row, placed[row] - 1));
            }
        }
    }
}
