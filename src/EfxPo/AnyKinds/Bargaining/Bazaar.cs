using EfxPo.AnyKinds.Problems;
using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>An economy as traders: its agents, and then the stock, who values nothing and keeps no chore.</summary>
internal sealed class Bazaar
{
    // More copies than anyone can hold or be owed. It stands for "no cap".
    private readonly Integer _many = 1;

    /// <param name="economy">With its bounds.</param>
    /// <param name="prices">The exchange's, which say what a banned chore counts for.</param>
    /// <param name="rates">The exchange's.</param>
    /// <exception cref="ArgumentException">Some agent's own bounds contradict each other.</exception>
    public Bazaar(Economy economy, Fraction[] prices, Fraction[] rates)
    {
        Economy = economy;
        Supply = [0, .. economy.Supply];
        _many += Integer.Sum(Supply);
        for (int agent = 0; agent < economy.Agents; agent++)
        {
            _many += economy.TotalMinimum(agent);
            for (int kind = 0; kind < economy.Kinds; kind++)
            {
                _many += economy.Minimum(agent, kind);
            }
        }

        Traders = [.. rates.Select((rate, agent) => Agent(agent, prices, rate)), Stock()];

        // Past the range of an estimate, every look is exact.
        Integer top = Traders.Max(trader => trader.Top);
        CostOfLook = 8 + (Kinds * (top.Bits > 200 ? top.Cost : 1));
    }

    public Economy Economy { get; }

    public Trader[] Traders { get; }

    /// <summary>The traders without the stock.</summary>
    public ReadOnlySpan<Trader> Agents => Traders.AsSpan(..^1);

    /// <summary>With the empty slot.</summary>
    public int Kinds => Supply.Length;

    /// <summary>It has 0 for the empty slot.</summary>
    public Integer[] Supply { get; }

    /// <summary>About how many steps of work it takes one trader to value a bundle.</summary>
    public long CostOfLook { get; }

    /// <summary>Has each agent hold what its bounds allow of an allocation, and the stock what is left over.</summary>
    public void Hold(ulong[] copies)
    {
        ulong[] left = Economy.Supply.ToArray();
        foreach (Trader trader in Agents)
        {
            trader.Hold(Economy.BundleOf(copies, trader.Agent));
            for (int kind = 0; kind < left.Length; kind++)
            {
                left[kind] -= Math.Min(left[kind], copies[Economy.Cell(trader.Agent, kind)]);
            }
        }

        Traders[^1].Hold(left);
    }

    /// <summary>The allocation, as the economy counts it.</summary>
    public ulong[] Copies()
    {
        ulong[] copies = new ulong[Economy.Agents * Economy.Kinds];
        foreach (Trader trader in Agents)
        {
            for (int kind = 1; kind < Kinds; kind++)
            {
                copies[Economy.Cell(trader.Agent, kind - 1)] = (ulong)trader.Held[kind];
            }
        }

        return copies;
    }

    private Trader Agent(int agent, Fraction[] prices, Fraction rate)
    {
        Integer[] values = new Integer[Kinds], minimums = new Integer[Kinds], caps = new Integer[Kinds];
        Integer worthless = 0;
        for (int kind = 0; kind < Economy.Kinds; kind++)
        {
            Integer value = Economy.AreChores && Economy.IsBanned(agent, kind)
                ? RoundedUp(prices[kind] / rate)
                : Economy.Values[agent, kind];
            values[kind + 1] = Economy.AreChores ? -value : value;
            minimums[kind + 1] = Economy.Minimum(agent, kind);
            caps[kind + 1] = Economy.Wants(agent, kind) ? Limit(Economy.Cap(agent, kind)) : minimums[kind + 1];
            worthless += Economy.Wants(agent, kind) ? 0 : minimums[kind + 1];
        }

        // A good worth 0 takes a slot, but does not count towards the total minimum.
        Integer slots = Limit(Economy.TotalCap(agent));
        caps[Trader.EmptySlot] = slots - Economy.TotalMinimum(agent) - worthless;

        var trader = new Trader(agent, slots, values, minimums, caps);
        return Shortfall.OfOwnBounds(trader, Economy, worthless) is { } fault
            ? throw new ArgumentException(fault)
            : trader;
    }

    private Trader Stock()
    {
        // It never runs out of empty slots, nor of room for them.
        var caps = new Integer[Kinds];
        Array.Fill(caps, Economy.AreChores ? 0 : _many);
        caps[Trader.EmptySlot] = _many + 1;
        return new Trader(Economy.Agents, _many, new Integer[Kinds], new Integer[Kinds], caps);
    }

    private Integer Limit(ulong cap) => cap == Problem.NoCap ? _many : Integer.Min(cap, _many);

    private static Integer RoundedUp(Fraction x) => (x.Numerator + x.Denominator - 1) / x.Denominator;
}
