using System.Numerics;
using System.Runtime.Intrinsics;
using CsCheck;
using EfxPo.Arithmetic;
using EfxPo.TwoKinds.Answers;
using EfxPo.TwoKinds.Methods.Splits;

namespace EfxPo.Tests.TwoKinds.Methods.Splits;

public class EnvyScreenTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Passes_OnlyWhatIsEfxInExactArithmetic(bool areChores)
    {
        Gen<ulong> copies = Gen.OneOf(Gen.ULong[0, 4], Gen.ULong[0, 40], Gen.ULong[(1UL << 60) - 3, 1UL << 60]);
        Gen<Bundle> bundle = Gen.Select(copies, copies, (first, second) => new Bundle(first, second));
        int passed = 0;
        Gen.Select(Cases.Any(2), bundle, bundle.Array[1, 2], Gen.Int[0, Runs.Most - 2]).ForAll(30_000, sample =>
        {
            (Case instance, Bundle own, Bundle[] others, int before) = sample;
            (BigInteger A, BigInteger B)[] exact = instance.ExactValues();
            int[] order = Definitions.RankOrder(exact);
            Valuation lowest = instance.ToAgents().Values[order[0]], highest = instance.ToAgents().Values[order[^1]];
            Run[] runs = [.. Enumerable.Repeat(own, before).Concat(others).Select(held => new Run(1, held))];

            if (exact[order[0]] != (0, 0) && EnvyScreen.Passes([new Group(own, lowest, highest, IsAlone: false)], runs, new Bundle(1UL << 62, 1UL << 62), areChores))
            {
                passed++;
                Assert.All(exact, agent => Assert.All(others, other => Assert.True(areChores ? ComesToNoMore(agent, own, other) : ComesToNoMore(agent, other, own))));
            }
        });

        Assert.True(passed > 3000 || !Vector256.IsHardwareAccelerated, $"{passed} passed");
    }

    private static bool ComesToNoMore((BigInteger A, BigInteger B) agent, Bundle bundle, Bundle other)
    {
        BigInteger excess = (agent.A * ((BigInteger)bundle.First - other.First)) + (agent.B * ((BigInteger)bundle.Second - other.Second));
        return (bundle.First == 0 || excess <= agent.A) && (bundle.Second == 0 || excess <= agent.B);
    }
}
