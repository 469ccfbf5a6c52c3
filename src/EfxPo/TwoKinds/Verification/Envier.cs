using System.Numerics;
using EfxPo.Arithmetic;

namespace EfxPo.TwoKinds.Verification;

/// <summary>
/// An agent who looks at others' portions with one copy dropped: a good from the other's bundle, or a chore from its
/// own. Amounts are counted in parts of a copy, as many as the other's weight, so they are whole and fit 128 bits.
/// </summary>
internal readonly struct Envier(Holding holding, Drop drop)
{
    private readonly Portion _own = holding.AreChores
        ? new Portion(holding.Bundle, holding.Weight).Less(drop)
        : new Portion(holding.HasCaps ? holding.Usable : holding.Bundle, holding.Weight);

    public bool HasCaps => holding.HasCaps;

    /// <summary>What is dropped from the other's bundle.</summary>
    public Drop TheirDrop => holding.AreChores ? Drop.Nothing : drop;

    /// <summary>Whether it would rather have one portion than another, if it had no caps.</summary>
    public bool Prefers(Portion one, Portion other) => one.Weight == other.Weight
        ? Prefers((one.Bundle.First, one.Bundle.Second), (other.Bundle.First, other.Bundle.Second))
        : Prefers(one.Times(other.Weight), other.Times(one.Weight));

    /// <summary>Whether it would envy what is left of a portion, if it could use all of that.</summary>
    public bool Covets(Portion rest) => Prefers(rest, _own);

    public bool Envies(Portion rest) => Envies(rest.Times(holding.Weight), rest.Weight);

    /// <summary>Whether it would envy the firsts of a portion, beside as many seconds as it can use.</summary>
    public bool FindsEnoughFirsts(Portion rest) => Most(holding.Agent.Second, holding.Caps.Second) is not { } most
        || Envies(rest.Times(holding.Weight) with { Second = Wide.Product(most, rest.Weight) }, rest.Weight);

    /// <summary>The same with the goods exchanged.</summary>
    public bool FindsEnoughSeconds(Portion rest) => Most(holding.Agent.First, holding.Caps.First) is not { } most
        || Envies(rest.Times(holding.Weight) with { First = Wide.Product(most, rest.Weight) }, rest.Weight);

    /// <summary>The amount of its envy, times the other's weight.</summary>
    public BigInteger Envy(in ExactValues values, Portion rest)
    {
        (UInt128 first, UInt128 second) = BestPart(rest.Times(holding.Weight), rest.Weight);
        (UInt128 ownFirst, UInt128 ownSecond) = _own.Times(rest.Weight);
        BigInteger gap = values.Worth(Difference(first, ownFirst), Difference(second, ownSecond));
        return holding.AreChores ? -gap : gap;
    }

    private static BigInteger Difference(UInt128 x, UInt128 y) => x >= y ? x - y : -(BigInteger)(y - x);

    /// <summary>The most of a good that is of use, or null if there is no end to it.</summary>
    private ulong? Most(ulong value, ulong cap) =>
        value == 0 ? 0 : Math.Min(cap, holding.Caps.Total) is not Agents.NoCap and ulong most ? most : null;

    private (UInt128, UInt128) BestPart((UInt128 First, UInt128 Second) goods, ulong parts) =>
        HasCaps ? holding.BestPart<UInt128>(goods.First, goods.Second, parts) : goods;

    private bool Envies((UInt128, UInt128) goods, ulong parts) => Prefers(BestPart(goods, parts), _own.Times(parts));

    private bool Prefers<T>((T, T) one, (T, T) other)
        where T : IBinaryInteger<T>
    {
        ((T firsts, T seconds), (T rivalFirsts, T rivalSeconds)) = holding.AreChores ? (other, one) : (one, other);
        return (firsts >= rivalFirsts, seconds >= rivalSeconds) switch
        {
            (true, true) => (firsts > rivalFirsts && holding.Agent.First > 0)
                || (seconds > rivalSeconds && holding.Agent.Second > 0),
            (true, false) => Compare(firsts - rivalFirsts, rivalSeconds - seconds) > 0,
            (false, true) => Compare(rivalFirsts - firsts, seconds - rivalSeconds) < 0,
            (false, false) => false,
        };
    }

    /// <summary>As <see cref="Valuation.Compare"/>. Past 64 bits, the leading ones settle all but near ties.</summary>
    private int Compare<T>(T firsts, T seconds)
        where T : IBinaryInteger<T>
    {
        Valuation agent = holding.Agent;
        if ((firsts | seconds) <= T.CreateTruncating(ulong.MaxValue))
        {
            return agent.Compare(ulong.CreateTruncating(firsts), ulong.CreateTruncating(seconds));
        }

        int shift = int.CreateTruncating(T.Log2(firsts | seconds)) - 62;
        (ulong x, ulong y) = (ulong.CreateTruncating(firsts >> shift), ulong.CreateTruncating(seconds >> shift));
        return agent.Compare(x, y + 1) > 0 ? 1
            : agent.Compare(x + 1, y) < 0 ? -1
            : agent.Exact.Worth(BigInteger.CreateChecked(firsts), -BigInteger.CreateChecked(seconds)).Sign;
    }
}
