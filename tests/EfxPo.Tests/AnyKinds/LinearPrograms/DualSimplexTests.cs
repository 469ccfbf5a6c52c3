using CsCheck;
using EfxPo.AnyKinds.LinearPrograms;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.Tests.AnyKinds.LinearPrograms;

public class DualSimplexTests
{
    // A row is its coefficients, and then its least.
    private static readonly Gen<Integer[][]> Programs =
        from unknowns in Gen.Int[1, 5]
        from entry in Gen.Int[0, 2].Select(size => size == 0 ? Gen.Long[-1, 2] : size == 1 ? Gen.Long[-6, 9] : Gen.Long)
        from rows in entry.Select(value => (Integer)value).Array[unknowns + 1].Array[1, 9]
        select rows;

    [Fact]
    public void Impose_TiedFirstUnknown_EndsAtTheLexicographicallyLeastPoint()
    {
        (DualSimplex<Integer[]> program, bool isFeasible) = Solve([[2, 0, 0, 1], [0, 1, 1, 4], [0, 1, -3, 0]]);

        Assert.True(isFeasible);
        Assert.Equal<Integer>([1, 6, 2, 2], [.. program.Point, program.Denominator]);
    }

    [Fact]
    public void Impose_AnyProgram_EndsWithAProof()
    {
        var endings = new HashSet<bool>();
        Programs.ForAll(5_000, rows =>
        {
            (DualSimplex<Integer[]> program, bool isFeasible) = Solve(rows);
            List<(Integer[] Row, Integer Weight)> proof = isFeasible ? program.Duals() : program.Conflict();
            Integer[] sum = [.. rows[0].Select((_, axis) => Integer.Sum([.. proof.Select(part => part.Row[axis] * part.Weight)]))];

            endings.Add(isFeasible);
            Assert.All(proof, part => Assert.True(part.Weight > 0));
            Assert.All(sum[1..^1], coefficient => Assert.True(coefficient <= 0));
            Assert.True(isFeasible
                ? program.Point.ToArray().All(x => x >= 0) && (program.Point[0].IsZero || (sum[0] > 0 && sum[0] * program.Point[0] == sum[^1] * program.Denominator))
                : sum[0] <= 0 && sum[^1] > 0);
        });

        Assert.Equal(2, endings.Count);
    }

    private static (DualSimplex<Integer[]> Program, bool IsFeasible) Solve(Integer[][] rows)
    {
        var program = new DualSimplex<Integer[]>(rows[0].Length - 1, new WorkMeter(WorkMeter.DefaultLimit, default));
        while (rows.FirstOrDefault(row => Integer.Sum([.. program.Point.ToArray().Zip(row, (x, a) => x * a)]) < row[^1] * program.Denominator) is { } broken)
        {
            if (!program.Impose(broken.AsSpan(..^1), broken[^1], broken))
            {
                return (program, false);
            }
        }

        return (program, true);
    }
}
