using CsCheck;
using EfxPo.TwoKinds.Answers;
using EfxPo.TwoKinds.Methods.Goods;
using EfxPo.TwoKinds.Ranking;

namespace EfxPo.Tests.TwoKinds.Methods.Goods;

public class GoodsCheckTests
{
    [Fact]
    public void FindFault_AnyAllocation_PassesOnlyTheEfxAndOptimal()
    {
        var verdicts = new HashSet<string?>();
        Gen.Select(Cases.SmallIntegers, Cases.Supplies(2, 2)).Array[1, 5].ForAll(30_000, rows =>
        {
            Bundle[] bundles = [.. rows.Select(row => row.Item2)];
            var supply = new Bundle((ulong)bundles.Sum(b => (long)b.First), (ulong)bundles.Sum(b => (long)b.Second));
            var instance = Case.Of(supply, rows.Select(row => row.Item1));

            string? fault = FindFault(instance, bundles);

            verdicts.Add(fault);
            bool efx = Definitions.IsEfx(instance.ExactValues(), bundles);
            Assert.True(fault switch
            {
                null => efx && Definitions.IsParetoOptimal(instance.ExactValues(), supply, bundles),
                "is not EFX" => !efx,
                "is wasteful" => !Definitions.IsParetoOptimal(instance.ExactValues(), supply, bundles),
                _ => fault == "is not proper" && efx,
            });
            Assert.Equal("is not complete", FindFault(instance with { Supply = supply with { First = supply.First + 1 } }, bundles));
        });

        Assert.Equal([null, "is not EFX", "is not proper", "is wasteful"], verdicts.Order(StringComparer.Ordinal));
    }

    private static string? FindFault(Case instance, Bundle[] bundles)
    {
        Runs runs = default;
        foreach (int row in Definitions.RankOrder(instance.ExactValues()))
        {
            runs.Add(1, bundles[row]);
        }

        return GoodsCheck.FindFault(new RankedAgents(new Population(instance.ToAgents()).Ranking), instance.Supply, runs.Span);
    }
}
