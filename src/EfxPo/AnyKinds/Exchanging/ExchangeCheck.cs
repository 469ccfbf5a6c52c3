using System.Diagnostics;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Exchanging;

/// <summary>Proves an answer of the exchange from its copies and prices alone, in one exact pass.</summary>
internal sealed class ExchangeCheck
{
    private readonly ExchangeTerms _terms;
    private readonly Prices _prices;
    private readonly Ledger _ledger;
    private readonly int[] _kinds;
    private readonly UInt128[] _given;

    private ExchangeCheck(ExchangeTerms terms, Prices prices, ulong[] copies, WorkMeter work)
    {
        (_terms, _prices, _ledger) = (terms, prices, new Ledger(terms, prices, work));
        (_kinds, _given) = (KindSet.Of(terms.Supply).Items.ToArray(), new UInt128[terms.Kinds]);
        for (int cell = 0; cell < copies.Length; cell++)
        {
            if (copies[cell] > 0)
            {
                _ledger.Set(cell / terms.Kinds, cell % terms.Kinds, copies[cell]);
                _given[cell % terms.Kinds] += copies[cell];
            }
        }

        work.Spend(10L * copies.Length);
    }

    /// <exception cref="UnreachableException">The answer is wrong, which is a fault of ours.</exception>
    public static void Require(ExchangeTerms terms, Prices prices, ulong[] copies, WorkMeter work)
    {
        if (FindFault(terms, prices, copies, work) is { } fault)
        {
            throw new UnreachableException($"The exchange's answer failed its check: {fault}.");
        }
    }

    public static string? FindFault(ExchangeTerms terms, Prices prices, ulong[] copies, WorkMeter work)
    {
        var check = new ExchangeCheck(terms, prices, copies, work);
        return check.BadCount() ?? check.BadBundle() ?? (terms.OneEach ? check.BadLeftOver() : null);
    }

    private string? BadCount()
    {
        for (int kind = 0; kind < _terms.Kinds; kind++)
        {
            if (_given[kind] > _terms.Supply[kind] || (IsLeft(kind) && !_terms.OneEach))
            {
                return "the copies do not add up to the supply";
            }

            if (_terms.Supply[kind] > 0 && _prices[kind].Sign <= 0)
            {
                return "a kind has no price";
            }
        }

        return null;
    }

    /// <summary>Best buys make it Pareto optimal, and the levels make it EF1.</summary>
    private string? BadBundle()
    {
        int[] bestBuys = new int[_terms.Agents];
        var highest = new Level?[_terms.Kinds];
        for (int agent = 0; agent < _terms.Agents; agent++)
        {
            bestBuys[agent] = _prices.BestBuy(agent, _kinds);
            Level? lessDearest = null;
            foreach (int kind in _kinds)
            {
                if (_ledger.Held(agent, kind) == 0)
                {
                    continue;
                }

                if (!_terms.Wants(agent, kind) || _prices.Prefers(agent, kind, bestBuys[agent]) != 0)
                {
                    return "an agent holds what is not its best buy";
                }

                if (_terms.OneEach && (_ledger.Held(agent, kind) > 1 || lessDearest is not null))
                {
                    return "an agent holds more than one";
                }

                Level without = _ledger.LevelOf(agent, kind, lessOneLot: true);
                lessDearest = lessDearest is { } known && _ledger.Compare(known, without) <= 0 ? known : without;
            }

            foreach (int kind in _kinds)
            {
                if (_ledger.Held(agent, kind) > 0 && Compare(lessDearest, highest[kind]) > 0)
                {
                    highest[kind] = lessDearest;
                }
            }
        }

        return BadLevel(bestBuys, highest);
    }

    private string? BadLevel(int[] bestBuys, Level?[] highest)
    {
        // With the kinds in this order, an agent need only be held to the first that it wants.
        int[] order = [.. _kinds];
        Array.Sort(order, (x, y) => Compare(highest[y], highest[x]));
        for (int agent = 0; agent < _terms.Agents; agent++)
        {
            if (bestBuys[agent] < 0 || !_ledger.HasRoom(agent))
            {
                continue;
            }

            int first = 0;
            while (!_terms.Wants(agent, order[first]))
            {
                first++;
            }

            if (Compare(highest[order[first]], _ledger.LevelOf(agent, bestBuys[agent])) > 0)
            {
                return "a holder stands more than one copy above an agent who wants its kind";
            }
        }

        return null;
    }

    /// <summary>
    /// What is left must be the cheapest, and no chain of wants and holders may lead an empty hand to it.
    /// </summary>
    private string? BadLeftOver()
    {
        var cheapest = _kinds.Select(kind => _prices[kind]).DefaultIfEmpty().Min();
        if (_kinds.Any(kind => IsLeft(kind) && _prices[kind] > cheapest))
        {
            return "what is left over is not the cheapest";
        }

        ILookup<int, int> holders = Enumerable.Range(0, _terms.Agents)
            .ToLookup(agent => _terms.Economy.BundleOf(_ledger.Copies, agent).IndexOfAnyExcept(0UL));
        var reached = new KindSet(_terms.Kinds);
        for (int next = -1; next < reached.Items.Length; next++)
        {
            foreach (int agent in holders[next < 0 ? -1 : reached.Items[next]])
            {
                foreach (int kind in _kinds.Where(kind => !reached.Contains(kind) && _terms.Wants(agent, kind)))
                {
                    reached.Add(kind);
                }
            }
        }

        return _kinds.Any(kind => IsLeft(kind) && reached.Contains(kind)) ? "one more agent could have a copy" : null;
    }

    private bool IsLeft(int kind) => _given[kind] < _terms.Supply[kind];

    /// <summary>No level at all is the lowest.</summary>
    private int Compare(in Level? x, in Level? y) =>
        x is { } first && y is { } second ? _ledger.Compare(first, second) : x.HasValue.CompareTo(y.HasValue);
}
