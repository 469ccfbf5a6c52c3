using System.Numerics;
using CsCheck;
using EfxPo.TwoKinds.Ranking;

namespace EfxPo.Tests.TwoKinds.Ranking;

public class RankingTests
{
    // Over 2^52, this is the lower edge of a coarse cell.
    private const ulong Edge = (3UL << 51) - Cells.Offset;

    [Fact]
    public void Fill_VectorAndScalarKeys_Agree() => Cases.Any(40).ForAll(3000, instance =>
    {
        Agents agents = instance.ToAgents();
        ulong[] entries = new ulong[instance.Rows];

        RankKey.Fill(agents.Values, entries, CancellationToken.None);

        for (int row = 0; row < instance.Rows; row++)
        {
            Assert.Equal(Entry.Of(RankKey.Of(agents.Values[row]), row), entries[row]);
        }
    });

    [Fact]
    public void TryEstimate_WhenItSucceeds_IsTheExactCell() =>
        Gen.Select(Gen.ULong[1, 1UL << 53], Gen.ULong[1, 1UL << 53]).ForAll(20_000, fraction =>
        {
            var cells = new Cells(fractionBits: 19);

            Assert.True(cells.TryEstimate((double)fraction.Item1 / fraction.Item2, out long cell));
            Assert.Equal(cells.Exactly(fraction.Item1, fraction.Item2), cell);
        });

    [Fact]
    public void RowAt_RatiosOnTheEdgeOfACoarseCell_AreInOrder() =>
        Gen.Select(Gen.ULong[1UL << 62, 1UL << 63], Gen.ULong[0, 4])
            .Select((a, miss) => (a, (ulong)(((BigInteger)a * Edge) >> 52) + miss - 2))
            .Array[200].ForAll(20, rows =>
            {
                Assert.False(new Cells(19).TryEstimate((double)rows[0].Item2 / rows[0].a, out _));
                AssertSorts(Case.Of(default, rows));
            });

    [Fact]
    public void RowAt_RatiosOnTheEdgeOfAFineCell_AreInOrder() =>
        Gen.ULong[1UL << 62, 1UL << 63].Select(a => (a, a + (ulong)(((BigInteger)a * Edge) >> (52 + 22))))
            .Array[201].ForAll(20, rows =>
            {
                rows[rows.Length / 2] = (1, 1); // The pivot.
                AssertSorts(Case.Of(default, rows));
            });

    [Fact]
    public void RowAt_RatiosThatDifferInThe38thDigit_AreInOrder() =>
        Gen.ULong[ulong.MaxValue - 300, ulong.MaxValue].Select(a => (a, a - 1)).Array[500]
            .ForAll(10, rows => AssertSorts(Case.Of(default, [.. rows, (1_000_001UL, 1_000_000UL), (1UL << 45, (1UL << 45) - 1)])));

    [Fact]
    public void RowAt_ShuffledSortedOrReversed_MatchesAFullSort() => Cases.Any(3000).ForAll(60, instance =>
    {
        int[] order = Definitions.RankOrder(instance.ExactValues());
        Case Reorder(IEnumerable<int> rows) =>
            instance with { First = [.. rows.Select(r => instance.First[r])], Second = [.. rows.Select(r => instance.Second[r])] };

        AssertSorts(instance);
        AssertSorts(Reorder(order));
        AssertSorts(Reorder(order.Reverse()));
    });

    [Fact]
    public void Select_Cancelled_Stops() => Assert.Throws<OperationCanceledException>(() =>
    {
        double[] values = [.. Enumerable.Repeat(1.0, 100)];
        var ranked = RankedAgents.Select(
            new Agents(values, values), new ulong[RankWorkspace.LengthFor(100)], new CancellationToken(canceled: true));
        ranked.RowAt(50);
    });

    private static void AssertSorts(Case instance)
    {
        int[] expected = Definitions.RankOrder(instance.ExactValues());
        var ranked = RankedAgents.Select(
            instance.ToAgents(), new ulong[RankWorkspace.LengthFor(instance.Rows)], CancellationToken.None);

        int[] positions = [.. Enumerable.Range(0, instance.Rows)];
        new Random(1).Shuffle(positions);
        foreach (int position in positions)
        {
            Assert.Equal(expected[position], ranked.RowAt(position));
        }
    }
}
