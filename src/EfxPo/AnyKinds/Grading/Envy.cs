using EfxPo.AnyKinds.Problems;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Grading;

/// <summary>How one agent at a time sees the others' bundles, each scaled to its own weight. Not thread-safe.</summary>
internal sealed class Envy(Economy economy, ulong[] copies, WorkMeter work)
{
    private readonly double[] _values = new double[economy.Kinds];
    private readonly int[] _bestFirst = [.. Enumerable.Range(0, economy.Kinds)];

    // Estimates here are sums over the kinds, and each term adds to their error.
    private readonly double _margin = 1 + ((Estimate.Margin - 1) * economy.Kinds);
    private int _agent;
    private double _own;

    public void LookAs(int agent)
    {
        (_agent, _own) = (agent, 0);
        for (int kind = 0; kind < _values.Length; kind++)
        {
            _values[kind] = economy.Values.IsZero(agent, kind)
                ? 0
                : Estimate.OfPositive(economy.Values.Approximate(agent, kind));
            _own += _values[kind] * copies[economy.Cell(agent, kind)];
        }

        if (CountsCaps)
        {
            Array.Sort(_bestFirst, (x, y) => economy.Values[_agent, y].CompareTo(economy.Values[_agent, x]));
            work.Spend(200L * _values.Length);
        }
    }

    private bool CountsCaps => economy.IsBounded && !economy.AreChores;

    /// <summary>Whether the agent's view of a rival is within envy-freeness, EFX or EF1.</summary>
    public bool Allows(Guarantee guarantee, int rival)
    {
        work.Spend(5 + _values.Length);
        if (rival == _agent || IsExcused(rival) || !Envies(rival, dropped: -1))
        {
            return true;
        }

        // EFX needs every drop to end the envy, and EF1 only one.
        ReadOnlySpan<ulong> bundle = economy.BundleOf(copies, economy.AreChores ? _agent : rival);
        for (int kind = 0; kind < bundle.Length && guarantee != Guarantee.EnvyFree; kind++)
        {
            if (bundle[kind] > 0 && Envies(rival, kind) == (guarantee == Guarantee.Efx))
            {
                return guarantee == Guarantee.Ef1;
            }
        }

        return guarantee == Guarantee.Efx;
    }

    /// <summary>The rival has a chore that the agent cannot do, or can do none of those that cost the agent.</summary>
    private bool IsExcused(int rival)
    {
        if (!economy.AreChores || !economy.HasCaps)
        {
            return false;
        }

        bool couldHelp = false;
        for (int kind = 0; kind < _values.Length; kind++)
        {
            if (copies[economy.Cell(rival, kind)] > 0 && economy.IsBanned(_agent, kind))
            {
                return true;
            }

            couldHelp |= copies[economy.Cell(_agent, kind)] > 0 && _values[kind] != 0 && !economy.IsBanned(rival, kind);
        }

        return !couldHelp;
    }

    /// <param name="rival">Whom the agent looks at.</param>
    /// <param name="dropped">The kind of which the rival has one good less, or the agent one chore less; or −1.</param>
    private bool Envies(int rival, int dropped)
    {
        (ulong weight, ulong rivalWeight) = (economy.Weight(_agent), economy.Weight(rival));
        (int ownDrop, int rivalDrop) = economy.AreChores ? (dropped, -1) : (-1, dropped);
        double own = (ownDrop < 0 ? _own : Near(_agent, ownDrop)) * rivalWeight;
        double other = Near(rival, rivalDrop) * weight;
        (double burden, double relief) = economy.AreChores ? (own, other) : (other, own);

        // Caps only lessen what the agent sees in a bundle.
        if (burden * _margin < relief || burden == 0)
        {
            return false;
        }

        if (burden > relief * _margin && !CountsCaps)
        {
            return true;
        }

        int order =
            Exact(rival, rivalDrop, weight, rivalWeight).CompareTo(Exact(_agent, ownDrop, rivalWeight, rivalWeight));
        return economy.AreChores ? order < 0 : order > 0;
    }

    private double Near(int holder, int dropped)
    {
        ReadOnlySpan<ulong> bundle = economy.BundleOf(copies, holder);
        double worth = 0;
        for (int kind = 0; kind < bundle.Length; kind++)
        {
            worth += bundle[kind] == 0 ? 0 : _values[kind] * (kind == dropped ? bundle[kind] - 1 : bundle[kind]);
        }

        return worth;
    }

    /// <summary>
    /// The worth of so many times a bundle. Of goods it is the best part that fits so many times the caps.
    /// </summary>
    private Integer Exact(int holder, int dropped, ulong times, ulong capTimes)
    {
        Integer? Limit(ulong cap) => CountsCaps && cap != Problem.NoCap ? (Integer)cap * capTimes : null;
        Integer worth = 0;
        Integer? room = Limit(economy.TotalCap(_agent));
        foreach (int kind in _bestFirst)
        {
            if (copies[economy.Cell(holder, kind)] is > 0 and ulong held)
            {
                Integer taken = (Integer)(kind == dropped ? held - 1 : held) * times;
                taken = Integer.Min(Integer.Min(taken, room ?? taken), Limit(economy.Cap(_agent, kind)) ?? taken);
                (worth, room) = (worth + (taken * economy.Values[_agent, kind]), room - taken);
                work.Spend(100);
            }
        }

        return worth;
    }
}
