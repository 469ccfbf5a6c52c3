using EfxPo.Input;
using EfxPo.TwoKinds.Answers;
using EfxPo.TwoKinds.Ranking;
using EfxPo.Work;

namespace EfxPo.TwoKinds.Methods.Market;

/// <summary>
/// Checks every result before it is returned, in linear time, from the caller's own weights and caps. Each of its
/// three arguments implies EF1 and Pareto optimality; docs/internals/market.md says why.
/// </summary>
internal readonly ref struct MarketCheck(
    RankedAgents ranked, Terms terms, Bundle supply, ReadOnlySpan<Run> runs, bool areChores, WorkMeter work)
{
    private readonly RankedAgents _ranked = ranked;
    private readonly Terms _terms = terms;
    private readonly ReadOnlySpan<Run> _runs = runs;

    private RunRows Everyone => new(_ranked, _runs);

    public static Copies LeftOver(Bundle supply, ReadOnlySpan<Run> runs)
    {
        Copies left = supply;
        foreach ((long agents, Bundle bundle) in runs)
        {
            left -= (Copies)bundle * agents;
        }

        return left;
    }

    /// <summary>What is wrong with the allocation, or null.</summary>
    public string? FindFault(in Proof proof)
    {
        long agents = 0;
        foreach (Run run in _runs)
        {
            agents += run.Agents;
        }

        Copies left = LeftOver(supply, _runs);
        if (agents != _ranked.Census.Total || left.First < 0 || left.Second < 0 || (areChores && left != default))
        {
            return "is not complete";
        }

        return proof.Ending switch
        {
            Construction.FreeChore => WithFreeChore(),
            Construction.MarketRunsOut => AfterRunningOut(secondIsDear: proof.Station.Price.SecondIsDear, left),
            _ => AtPrice(proof, left),
        };
    }

    /// <summary>
    /// Nobody could do better for their money, or as well for less. Whoever is not satisfied could afford any other
    /// bundle less its dearest copy, and nothing is left over unless all are satisfied.
    /// </summary>
    private string? AtPrice(in Proof proof, Copies left)
    {
        // In rank order, ratios before the first of these are at most the price, and from the second on at least.
        (long t, Price price) = proof.Station;
        long total = _ranked.Census.Total, indifferent = proof.Ending is Construction.MarketIndifferentAgent ? 1 : 0;
        long below = areChores ? total - t - indifferent : t, above = below + indifferent;
        if ((above > _ranked.Census.Idle && Price.Of(_ranked[above - 1], proof.Limit).CompareTo(price) > 0)
            || (below < total && Price.Of(_ranked[below], proof.Limit).CompareTo(price) < 0))
        {
            return "has a price that does not suit its agents";
        }

        var levels = new Levels(price);
        foreach ((int row, long index, Bundle bundle) in Everyone)
        {
            Buyer buyer = BuyerAt(row, index, bundle);
            if (!buyer.Caps.Allow(bundle))
            {
                return "is past a cap";
            }

            // Agents who straddle a boundary have the price as their ratio, so either side is theirs.
            bool isBelow = index < below, isAbove = index >= above;
            bool isBest = areChores
                ? !(isBelow && bundle.First > 0) && !(isAbove && bundle.Second > 0)
                : !(isBelow && buyer.WouldTradeForFirsts(price.Order))
                    && !(isAbove && buyer.Swapped.WouldTradeForFirsts(-price.Order));
            if (!isBest)
            {
                return "is not optimal at its price";
            }

            levels.Add(bundle, _terms.WeightOf(row), couldEnvy: areChores || !buyer.IsSatisfied);
        }

        return left != default && levels.AnyCouldEnvy ? "leaves copies over" : levels.FindFault();
    }

    /// <summary>
    /// If nobody wants a cheap copy, the same argument holds with those free. Otherwise nobody has two dear copies,
    /// and whoever wants a cheap one has none, and is level with everyone on the cheap ones.
    /// </summary>
    private string? AfterRunningOut(bool secondIsDear, Copies left)
    {
        Levels dear = new(Price.One), cheap = new(Price.One);
        bool isSimple = left == default;
        foreach ((int row, long index, Bundle bundle) in Everyone)
        {
            Buyer buyer = secondIsDear ? BuyerAt(row, index, bundle) : BuyerAt(row, index, bundle).Swapped;
            if (!buyer.Caps.Allow(buyer.Bundle))
            {
                return "is past a cap";
            }

            (ulong cheapCopies, ulong dearCopies) = buyer.Bundle;
            bool wants = buyer.HasRoomForFirst || (buyer.CanSwapForFirst && buyer.Preference <= 0);
            isSimple &= dearCopies == 0 || (dearCopies == 1 && !wants);
            dear.Add(new Bundle(0, dearCopies), _terms.WeightOf(row), couldEnvy: !buyer.IsSatisfied);
            cheap.Add(new Bundle(cheapCopies, 0), _terms.WeightOf(row), couldEnvy: wants, drops: dearCopies == 0);
        }

        return cheap.AnyCouldEnvy ? isSimple ? cheap.FindFault() : "leaves someone wanting a cheap copy"
            : (secondIsDear ? left.Second : left.First) > 0 ? "leaves copies over"
            : dear.FindFault();
    }

    /// <summary>A free kind goes only to those who do not mind it, and the other is shared evenly.</summary>
    private string? WithFreeChore()
    {
        Census census = _ranked.Census;
        var levels = new Levels(Price.One);
        foreach ((int row, long index, Bundle bundle) in Everyone)
        {
            if (!BuyerAt(row, index, bundle).Caps.Allow(bundle))
            {
                return "is wasteful";
            }

            var paid = new Bundle(census.FirstIsFree ? 0 : bundle.First, census.SecondIsFree ? 0 : bundle.Second);
            levels.Add(paid, _terms.WeightOf(row), couldEnvy: true);
        }

        return levels.FindFault();
    }

    private Buyer BuyerAt(int row, long index, Bundle bundle)
    {
        work.Spend(10);
        Census census = _ranked.Census;
        int preference =
            index >= census.Total - census.PreferSecond ? 1 : index < census.Idle + census.PreferFirst ? -1 : 0;
        return new Buyer(bundle, Line<ulong>.CapsOf(census, index, _terms.CapsOf(row), areChores), preference);
    }

    /// <param name="Bundle">What an agent holds, within its caps.</param>
    /// <param name="Caps">Those, with 0 for a good that it does not value.</param>
    /// <param name="Preference">The sign of v − 1.</param>
    private readonly record struct Buyer(Bundle Bundle, Caps Caps, int Preference)
    {
        public Buyer Swapped => new(Bundle.Swapped, new Caps(Caps.Second, Caps.First, Caps.Total), -Preference);

        public bool HasRoomForFirst => IsBelowFirstCap
            && (Caps.Total == Agents.NoCap || Bundle.First + Bundle.Second < Caps.Total);

        public bool CanSwapForFirst => IsBelowFirstCap && Bundle.Second > 0;

        /// <summary>No bundle within its caps is worth more.</summary>
        public bool IsSatisfied => !WouldGainByFirst && !Swapped.WouldGainByFirst;

        private bool IsBelowFirstCap => Caps.First == Agents.NoCap || Bundle.First < Caps.First;

        private bool WouldGainByFirst => HasRoomForFirst || (CanSwapForFirst && Preference < 0);

        /// <summary>
        /// Whether an agent with v below p can sell a second for as much, or for more at no more cost. At its total cap
        /// it can take only one first for it.
        /// </summary>
        /// <param name="order">The sign of p − 1.</param>
        public bool WouldTradeForFirsts(int order) =>
            CanSwapForFirst && (HasRoomForFirst || order <= 0 || Preference <= 0);
    }

    /// <summary>The highest level of a bundle less its dearest copy, and the lowest of anyone who could envy.</summary>
    private struct Levels(Price price)
    {
        private Level _highest = Level.Zero;
        private Level _lowest = Level.Top;

        public readonly bool AnyCouldEnvy => !_lowest.IsTop;

        public void Add(Bundle bundle, ulong weight, bool couldEnvy, bool drops = true)
        {
            if (couldEnvy && new Level(bundle, weight, price) is var own && own.CompareTo(_lowest, price) < 0)
            {
                _lowest = own;
            }

            bool dropsSecond = bundle.Second > 0 && (price.Order > 0 || bundle.First == 0);
            Copies dropped = !drops || bundle == default ? default : dropsSecond ? new Copies(0, 1) : new Copies(1, 0);
            if (new Level(bundle - dropped, weight, price) is var rest && rest.CompareTo(_highest, price) > 0)
            {
                _highest = rest;
            }
        }

        public readonly string? FindFault() => _highest.CompareTo(_lowest, price) > 0 ? "is not EF1" : null;
    }
}
