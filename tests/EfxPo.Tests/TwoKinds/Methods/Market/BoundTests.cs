using System.Numerics;
using CsCheck;
using EfxPo.TwoKinds.Methods.Market;
using EfxPo.Work;

namespace EfxPo.Tests.TwoKinds.Methods.Market;

public class BoundTests
{
    private static readonly Gen<ulong> Positive = Gen.OneOf(
        Gen.ULong[1, 9], Gen.ULong[ulong.MaxValue - 9, ulong.MaxValue], Gen.Select(Gen.ULong, Gen.Int[0, 63], (x, shift) => (x >> shift) | 1));

    private static readonly Gen<BigInteger> Cost = Gen.Select(Positive, Positive, Gen.Bool, (x, y, isWide) => isWide ? (BigInteger)x * y : x);

    /// <summary>The level is put on or beside one of the path's own steps, where floats and windows are most in doubt.</summary>
    [Fact]
    public void StepsOf_LevelsNearAStep_CountsAsBigIntegersDo() =>
        Gen.Select(Cost, Cost, Positive.Array[5], Gen.Int[-1, 1].Array[2], Gen.Bool.Array[3]).ForAll(60_000, sample =>
        {
            (BigInteger first, BigInteger second, ulong[] numbers, int[] nudges, bool[] flags) = sample;
            (bool leansToFirsts, bool isInclusive, var price) = (flags[0], flags[1], new Price(first, second));
            Price levelPrice = flags[2] ? price : new Price(first + 1, second);
            bool canUpgrade = price.Order == (leansToFirsts ? 1 : -1);
            var path = new Path<UInt128>(numbers[0], leansToFirsts, numbers[1], numbers[2] / 2, canUpgrade ? Math.Min(numbers[1], numbers[3]) / 2 : 0);
            Copies held = path.After((UInt128)numbers[4] * 3 % (path.Length + 1));
            var level = new Level(
                held with { First = Int128.Clamp(held.First + nudges[0], 0, ulong.MaxValue) },
                (ulong)Int128.Clamp((Int128)path.Weight + nudges[1], 1, ulong.MaxValue),
                levelPrice);
            bool IsWithin(UInt128 step) =>
                (price.ExactCostOf(path.After(step)) * levelPrice.First * level.Weight)
                    .CompareTo(levelPrice.ExactCostOf(level.Held) * price.First * path.Weight) < (isInclusive ? 1 : 0);

            var work = new WorkMeter(long.MaxValue, CancellationToken.None);
            UInt128 steps = new Bound(level, isInclusive, price, work, flags[2] ? null : levelPrice).StepsOf(path);

            Assert.True(steps <= path.Length && (steps == 0 || IsWithin(steps - 1)) && (steps == path.Length || !IsWithin(steps)));
        });
}
