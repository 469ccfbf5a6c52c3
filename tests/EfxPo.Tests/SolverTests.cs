using CsCheck;

namespace EfxPo.Tests;

public class SolverTests
{
    public static TheoryData<int> Vectors => [.. Enumerable.Range(0, TestVector.All.Count)];

    [Theory]
    [MemberData(nameof(Vectors))]
    public void Solve_Vector_GivesItsAnswerByItsExit(int line)
    {
        TestVector vector = TestVector.All[line];

        Allocation allocation = vector.Case.Solve();

        Assert.Equal(vector.Bundles, allocation.ByRow(vector.Case.Rows));
        Assert.Equal(vector.Exit, allocation.Certificate.Construction);
    }

    [Fact]
    public void Solve_PapersExample_GivesEachAgentOneOfEach()
    {
        var agents = new Agents(first: [1, 1], second: [10, 9]);
        Allocation allocation = Solver.Solve(agents, supply: new Bundle(2, 2));

        Assert.Equal([new Bundle(1, 1), new Bundle(1, 1)], allocation.ByRow(2));
    }

    [Fact]
    public void Solve_WorkedExampleOfTheDocs_TakesSixProbes()
    {
        Allocation allocation = Solver.Solve(new Agents([1, 1, 1, 1], [1, 3, 4, 5]), new Bundle(12, 9));

        Assert.Equal([new Bundle(9, 0), new Bundle(3, 2), new Bundle(0, 3), new Bundle(0, 4)], allocation.ByRow(4));
        Assert.Equal(new Certificate { Construction = Construction.SplitInSearchK, T = 2, K = 2, Probes = 6 }, allocation.Certificate);
    }

    [Fact]
    public void Solve_TinyInstances_IsParetoOptimalAtEveryExit()
    {
        var exits = new HashSet<Construction>();
        Cases.Tiny.ForAll(6000, instance =>
        {
            Allocation allocation = instance.Solve();
            Bundle[] bundles = allocation.ByRow(instance.Rows);

            Assert.True(Definitions.IsComplete(instance.Supply, bundles));
            Assert.True(Definitions.IsEfx(instance.ExactValues(), bundles));
            Assert.True(Definitions.IsParetoOptimal(instance.ExactValues(), instance.Supply, bundles));
            exits.Add(allocation.Certificate.Construction);
        });

        Assert.Equal(Enum.GetValues<Construction>().TakeWhile(exit => exit < Construction.FreeChore), exits.Order());
    }

    [Theory]
    [InlineData(8, 20_000)]
    [InlineData(200, 2_000)]
    public void Solve_AnyInstance_IsCompleteAndEfxAtEveryExit(int mostRows, int samples)
    {
        var exits = new HashSet<Construction>();
        Cases.Any(mostRows).ForAll(samples, instance =>
        {
            Allocation allocation = instance.Solve();
            Bundle[] bundles = allocation.ByRow(instance.Rows);

            Assert.True(Definitions.IsComplete(instance.Supply, bundles));
            Assert.True(Definitions.IsEfx(instance.ExactValues(), bundles));
            exits.Add(allocation.Certificate.Construction);
        });

        Assert.Equal(Enum.GetValues<Construction>().TakeWhile(exit => exit < Construction.FreeChore), exits.Order());
    }

    [Theory]
    [InlineData(12, 5_000)]
    [InlineData(5_000, 60)]
    public void Solve_Segments_CutAFullSortIntoPieces(int mostRows, int samples) => Cases.Any(mostRows).ForAll(samples, instance =>
    {
        Allocation allocation = instance.Solve();
        int[] order = Definitions.RankOrder(instance.ExactValues());

        int start = 0;
        foreach ((int i, Segment segment) in allocation.Segments.Index())
        {
            int[] rows = order[start..(start += (int)segment.AgentCount)];
            Assert.Equal(rows.Order(), allocation.RowsOf(i).ToArray());
            Assert.Equal((rows[^1], 1UL), (segment.LastRow, segment.LastRowCount));
            Assert.True(allocation.RowCountsOf(i).IsEmpty);
            Assert.True(i == 0 || segment.Bundle != allocation.Segments[i - 1].Bundle);
        }

        Assert.Equal(instance.Rows, start);
    });

    [Fact]
    public void Solve_DoublesAndIntegers_Agree() =>
        Gen.Select(Cases.Supplies(90, 30), Cases.SmallIntegers.Array[1, 50], Gen.Int[-320, 300]).ForAll(2000, sample =>
        {
            var integers = Case.Of(sample.Item1, sample.Item2);
            string[] Scale(string[] column) => [.. column.Select(value => $"{value}e{sample.Item3}")];
            Case doubles = integers with { First = Scale(integers.First), Second = Scale(integers.Second) };

            Assert.Equal(integers.Solve().Describe(), doubles.Solve().Describe());
        });

    [Fact]
    public void Solve_CohortsAndExpandedRows_Agree() => Cases.Cohorts.ForAll(3000, cohorts =>
    {
        (int Row, ulong Member)[] agents =
            [.. cohorts.Counts!.SelectMany((count, row) => Enumerable.Range(0, (int)count).Select(i => (row, (ulong)i)))];
        Allocation expanded = new Case(
            cohorts.Supply, [.. agents.Select(a => cohorts.First[a.Row])], [.. agents.Select(a => cohorts.Second[a.Row])]).Solve();

        Allocation allocation = cohorts.Solve();

        Assert.Equal(expanded.Certificate, allocation.Certificate);
        Assert.Equal(expanded.ByRow(agents.Length), agents.Select(a => allocation.BundleOf(a.Row, a.Member)));
        foreach ((int i, Segment segment) in allocation.Segments.Index())
        {
            Dictionary<int, ulong> expected = expanded.RowsOf(i).ToArray()
                .CountBy(agent => agents[agent].Row).ToDictionary(row => row.Key, row => (ulong)row.Value);
            Assert.Equal(expected.Keys.Order(), allocation.RowsOf(i).ToArray());
            Assert.Equal(expected.OrderBy(row => row.Key).Select(row => row.Value), allocation.RowCountsOf(i).ToArray());
            Assert.Equal(agents[expanded.Segments[i].LastRow].Row, segment.LastRow);
            Assert.Equal(expected[segment.LastRow], segment.LastRowCount);
        }
    });

    [Fact]
    public void Solve_MostAgentsAndGoods_DoesNotOverflow() =>
        Gen.Select(Cases.Any(4), Gen.Int[0, 3]).ForAll(3000, sample =>
        {
            Case instance = sample.Item1;
            ulong[] counts = [.. Enumerable.Repeat(1UL, instance.Rows)];
            counts[sample.Item2 % instance.Rows] = long.MaxValue - (ulong)(instance.Rows - 1);

            Allocation allocation = (instance with { Counts = counts }).Solve();

            (int Row, Bundle Bundle)[] holders = [.. allocation.Segments.SelectMany((segment, i) =>
                allocation.RowsOf(i).ToArray().Select(row => (row, segment.Bundle)))];
            Assert.Equal(long.MaxValue, allocation.Segments.Sum(segment => (long)segment.AgentCount));
            Assert.True(Definitions.IsEfx(
                [.. holders.Select(holder => instance.ExactValues()[holder.Row])], [.. holders.Select(holder => holder.Bundle)]));
        });

    [Fact]
    public void Solve_SmallInstance_AllocatesOnlyItsResult()
    {
        foreach (TestVector vector in TestVector.All.Where(v => v.Case.IsIntegers || !v.Case.ToString().Contains("e-3")))
        {
            Agents agents = vector.Case.ToAgents();
            Solver.Solve(agents, vector.Case.Supply);

            long before = GC.GetAllocatedBytesForCurrentThread();
            Allocation allocation = Solver.Solve(agents, vector.Case.Supply);
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

            // Three objects with their headers, 44 bytes a segment and 4 a row.
            Assert.InRange(allocated, 1, 188 + (44 * allocation.Segments.Length) + (4 * vector.Case.Rows));
        }
    }

    [Fact]
    public void BundleOf_NoSuchAgent_Throws()
    {
        Allocation allocation = Solver.Solve(new Agents([1, 2], [2, 1], counts: [2, 0]), new Bundle(3, 3));

        Assert.Equal("row", Assert.Throws<ArgumentOutOfRangeException>(() => allocation.BundleOf(1)).ParamName);
        Assert.Equal("row", Assert.Throws<ArgumentOutOfRangeException>(() => allocation.BundleOf(-1)).ParamName);
        Assert.Equal("member", Assert.Throws<ArgumentOutOfRangeException>(() => allocation.BundleOf(0, 2)).ParamName);
        Assert.Throws<ArgumentOutOfRangeException>(() => allocation.RowsOf(allocation.Segments.Length).Length);
    }
}
