using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>The bargain's draws. The seed is fixed, so that a problem has one answer. Not thread-safe.</summary>
internal sealed class Dice
{
    private const int Bits = 24;

    private ulong _throws;

    public int Below(int count) => (int)Math.BigMul(SplitMix64.Output(seed: 0, ++_throws), (ulong)count, out _);

    public void Shuffle<T>(List<T> items)
    {
        for (int last = items.Count - 1; last > 0; last--)
        {
            int place = Below(last + 1);
            (items[place], items[last]) = (items[last], items[place]);
        }
    }

    /// <summary>Up or down, so that the mean is the number itself.</summary>
    public Integer Round(Fraction x) => (((x.Numerator << Bits) / x.Denominator) + Below(1 << Bits)) << -Bits;
}
