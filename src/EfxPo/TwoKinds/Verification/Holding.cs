using System.Numerics;
using EfxPo.Arithmetic;
using EfxPo.Input;

namespace EfxPo.TwoKinds.Verification;

/// <summary>A share beside its agents' values, weight and caps.</summary>
internal readonly record struct Holding(Share Share, Valuation Agent, ulong Weight, Caps Caps, bool AreChores)
{
    public Bundle Bundle => Share.Bundle;

    public bool HasCaps => (Caps.First & Caps.Second & Caps.Total) != Agents.NoCap;

    public Holding Swapped => new(
        Share with { Bundle = Bundle.Swapped },
        Agent.Swapped,
        Weight,
        new Caps(Caps.Second, Caps.First, Caps.Total),
        AreChores);

    /// <summary>The part of the bundle that counts, which is all of it unless it breaks a cap.</summary>
    public Bundle Usable
    {
        get
        {
            (ulong first, ulong second) = BestPart(Bundle.First, Bundle.Second, parts: 1UL);
            return new Bundle(first, second);
        }
    }

    /// <summary>The copies that the total cap still allows, once any worthless ones are put down.</summary>
    public Int128 Room => Caps.Total == Agents.NoCap
        ? Int128.MaxValue
        : (Int128)Caps.Total - (Agent.First > 0 ? Bundle.First : 0) - (Agent.Second > 0 ? Bundle.Second : 0);

    /// <summary>The most first goods that one of these agents can gain, or first chores that it can shed.</summary>
    public ulong MostGained => AreChores ? Bundle.First : Caps.First - Bundle.First;

    /// <summary>The most first goods that it can give up, or first chores that it can take on.</summary>
    public ulong MostLost => AreChores ? ulong.MaxValue : Bundle.First;

    /// <summary>The most valuable part of so many goods that fits the caps.</summary>
    /// <param name="first">The first goods, counted in parts of a copy, as the result is.</param>
    /// <param name="second">The same for second goods.</param>
    /// <param name="parts">How many parts make a copy.</param>
    public (T First, T Second) BestPart<T>(T first, T second, T parts)
        where T : IBinaryInteger<T>
    {
        T Cut(T amount, ulong cap, T taken) =>
            cap == Agents.NoCap ? amount : T.Min(amount, (T.CreateChecked(cap) * parts) - taken);

        first = Cut(first, Math.Min(Caps.First, Caps.Total), taken: T.Zero);
        second = Cut(second, Math.Min(Caps.Second, Caps.Total), taken: T.Zero);
        return Agent.First >= Agent.Second
            ? (first, Cut(second, Caps.Total, taken: first))
            : (Cut(first, Caps.Total, taken: second), second);
    }

    /// <summary>What the best part of so many goods is worth, in the same parts of the agent's unit.</summary>
    public BigInteger Worth(in ExactValues values, BigInteger first, BigInteger second, BigInteger parts)
    {
        (first, second) = HasCaps ? BestPart(first, second, parts) : (first, second);
        return values.Worth(first, second);
    }

    /// <summary>Whether an agent who values both goods can gain so many firsts and lose so many seconds.</summary>
    public bool CanSell(Int128 firsts, Int128 seconds) =>
        firsts <= MostGained && (AreChores || seconds <= Bundle.Second) && firsts - seconds <= Room;

    /// <summary>Whether these agents have a strictly higher ratio. Both must value both goods.</summary>
    public bool Outranks(in Holding other)
    {
        (UInt128 numerator, UInt128 denominator) = Agent.ToRatio().Over(other.Agent.ToRatio());
        return numerator > denominator;
    }
}
