using System.Numerics;
using CsCheck;
using EfxPo.Input;

namespace EfxPo.Tests.Input;

public class CensusTests
{
    private static readonly ulong[] Edges =
        [0, 1, 2, 1UL << 63, (1UL << 63) + 1, 0x7FEF_FFFF_FFFF_FFFF, 0x7FF0_0000_0000_0000, 0xFFF0_0000_0000_0000, ulong.MaxValue];

    [Fact]
    public void TryTake_AnyWords_AgreesWithTheRulesAndTheScalarCount()
    {
        Gen<ulong> word = Gen.Frequency((10, Gen.ULong[0, 3]), (1, Gen.Int[0, Edges.Length - 1].Select(i => Edges[i])));
        Gen.Select(Gen.Select(word, word).Array[1, 20], Gen.Bool).ForAll(10_000, sample =>
        {
            var values = new ValueColumns([.. sample.Item1.Select(row => row.Item1)], [.. sample.Item1.Select(row => row.Item2)], areDoubles: sample.Item2);
            bool isValid = AgentRules.FindProblem(values, [], ColumnNames.Parameters) is null;

            bool isTaken = Census.TryTake(values, out Census census);

            Assert.Equal(isValid && Vector.IsHardwareAccelerated && values.Rows >= Vector<ulong>.Count, isTaken);
            Assert.True(!isTaken || census == Census.Take(values, []));
        });
    }
}
