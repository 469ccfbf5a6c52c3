using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Exchanging;

/// <summary>
/// The groups of kinds that a stage has set aside, because their agents want nothing beyond them. The other kinds are
/// <i>open</i>. Not thread-safe.
/// </summary>
internal sealed class ClosedGroups(ExchangeTerms terms, Prices prices, Ledger ledger, WorkMeter work)
{
    private readonly Stack<int[]> _groups = [];
    private KindSet _open = KindSet.Of(terms.Supply);

    public ReadOnlySpan<int> Open => _open.Items;

    public bool Any => _groups.Count > 0;

    public void SetAside(KindSet group)
    {
        _groups.Push(group.Items.ToArray());
        int[] before = Open.ToArray();
        _open.Clear();
        foreach (int kind in before.Where(kind => !group.Contains(kind)))
        {
            _open.Add(kind);
        }
    }

    /// <summary>Opens the groups again, the last first, at prices that undo nothing that came after them.</summary>
    public void BringBack()
    {
        // The later agents are those who want a later kind, and so have a best buy here.
        int[] bestBuys = new int[terms.Agents];
        for (int agent = 0; agent < terms.Agents; agent++)
        {
            bestBuys[agent] = prices.BestBuy(agent, Open);
        }

        var group = new KindSet(terms.Kinds);
        while (_groups.TryPop(out int[]? kinds))
        {
            group.Clear();
            Array.ForEach(kinds, group.Add);
            if (Factor(kinds, bestBuys) is { } factor && terms.Direction * factor.CompareTo(1UL) > 0)
            {
                prices.Scale(group, factor);
            }

            for (int agent = 0; agent < terms.Agents; agent++)
            {
                bestBuys[agent] = prices.BestBuy(agent, kinds, bestBuys[agent]);
            }
        }

        _open = KindSet.Of(terms.Supply);
        work.Spend(20L * terms.Agents * terms.Kinds);
    }

    /// <summary>
    /// No later agent may strictly prefer a kind of the group. Where levels fall with the prices, nor may it stand
    /// below a holder of such a kind that it wants, unless it stands at 0.
    /// </summary>
    private Fraction? Factor(int[] kinds, int[] bestBuys)
    {
        var factors = new Factors(terms, prices, ledger, -terms.Direction);
        foreach (int kind in kinds)
        {
            Level? highest = terms.LevelsRise ? null : HighestHolder(kind);
            for (int agent = 0; agent < terms.Agents; agent++)
            {
                if (bestBuys[agent] >= 0 && terms.Wants(agent, kind))
                {
                    factors.OfferSwitch(agent, kind, bestBuys[agent]);
                    if (highest is { } holder && !ledger.StandsAtZero(agent))
                    {
                        factors.OfferMeeting(holder, ledger.LevelOf(agent, bestBuys[agent]));
                    }
                }
            }
        }

        return factors.Extreme;
    }

    private Level? HighestHolder(int kind)
    {
        Level? highest = null;
        for (int agent = 0; agent < terms.Agents; agent++)
        {
            if (ledger.Held(agent, kind) > 0 && ledger.LevelOf(agent, kind) is var level
                && (highest is not { } known || ledger.Compare(level, known) > 0))
            {
                highest = level;
            }
        }

        return highest;
    }
}
