using EfxPo.Arithmetic;

namespace EfxPo.TwoKinds.Methods.Market;

/// <summary>
/// A bundle that may be negative or pass 64 bits: what all agents hold together, or how far that is from the supply.
/// Fewer than 2^63 agents hold at most 2^64 of a kind each, so each kind fits, though not their sum.
/// </summary>
internal readonly record struct Copies(Int128 First, Int128 Second)
{
    public Copies Swapped => new(Second, First);

    public static implicit operator Copies(Bundle bundle) => new(bundle.First, bundle.Second);

    public static Copies operator +(Copies x, Copies y) => unchecked(new(x.First + y.First, x.Second + y.Second));

    public static Copies operator -(Copies x, Copies y) => unchecked(new(x.First - y.First, x.Second - y.Second));

    public static Copies operator *(Copies x, long agents) =>
        agents == 1 ? x : unchecked(new(x.First * agents, x.Second * agents));

    public static double Approximate(Int128 x) =>
        unchecked(Int128.IsNegative(x) ? -Wide.Approximate((UInt128)(-x)) : Wide.Approximate((UInt128)x));

    /// <exception cref="OverflowException">It is no bundle.</exception>
    public Bundle ToBundle() => new((ulong)First, (ulong)Second);
}
