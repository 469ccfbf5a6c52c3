using CsCheck;
using EfxPo.TwoKinds.Answers;
using EfxPo.TwoKinds.Ranking;

namespace EfxPo.Tests.TwoKinds.Answers;

public class AllocationBufferTests
{
    [Fact]
    public void Solve_OneBufferForMany_GivesWhatAnAllocationHas()
    {
        using var buffer = new AllocationBuffer();
        using var withoutRows = new AllocationBuffer(omitRows: true);
        Gen.OneOf(Cases.Any(300), Cases.Cohorts).ForAll(1000, instance =>
        {
            Allocation expected = instance.Solve();

            Solver.Solve(instance.ToAgents(), instance.Supply, buffer);
            Solver.Solve(instance.ToAgents(), instance.Supply, withoutRows);

            Assert.Equal(expected.Certificate, buffer.Certificate);
            Assert.Equal(expected.Segments, buffer.Segments.ToArray());
            Assert.Equal(expected.Segments, withoutRows.Segments.ToArray());
            for (int i = 0; i < expected.Segments.Length; i++)
            {
                Assert.Equal(expected.RowsOf(i), buffer.RowsOf(i));
                Assert.Equal(expected.RowCountsOf(i), buffer.RowCountsOf(i));
                Assert.True(withoutRows.RowsOf(i).IsEmpty && withoutRows.RowCountsOf(i).IsEmpty);
            }
        });
    }

    [Fact]
    public void Solve_BufferThatHasGrown_AllocatesNothing()
    {
        using var buffer = new AllocationBuffer();
        var agents = new Agents([1, 1, 1, 1], [1, 3, 4, 5]);
        Solver.Solve(agents, new Bundle(12, 9), buffer, cancellation: TestContext.Current.CancellationToken);

        long before = GC.GetAllocatedBytesForCurrentThread();
        Solver.Solve(agents, new Bundle(12, 9), buffer, cancellation: CancellationToken.None);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void Solve_Cancelled_Throws()
    {
        using var buffer = new AllocationBuffer();

        Assert.Throws<OperationCanceledException>(
            () => Solver.Solve(new Agents([1], [1]), default, buffer, cancellation: new CancellationToken(canceled: true)));
    }

    [Fact]
    public void Fill_ARunForEveryFewAgents_ListsThemAll() => Gen.Select(Cases.Cohorts, Gen.Int[1, 4]).ForAll(300, sample =>
    {
        (Case instance, int length) = sample;
        (int Row, ulong Member)[][] pieces = [.. Definitions.RankOrder(instance.ExactValues())
            .SelectMany(row => Enumerable.Range(0, (int)instance.Counts![row]).Select(member => (row, (ulong)member))).Chunk(length)];
        var allocation = new Allocation();

        allocation.Answer.Fill(
            new RankedAgents(new Population(instance.ToAgents()).Ranking),
            [.. pieces.Select((piece, i) => new Run(piece.Length, new Bundle((ulong)i, 0)))],
            default);

        foreach ((int i, (int Row, ulong Member)[] piece) in pieces.Index())
        {
            Assert.Equal(piece.Select(agent => agent.Row).Distinct().Order(), allocation.RowsOf(i).ToArray());
            Assert.All(piece, agent => Assert.Equal(new Bundle((ulong)i, 0), allocation.BundleOf(agent.Row, agent.Member)));
        }
    });
}
