using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>
/// The complaints that are <i>open</i>: not known to be blocked. There can be n² of them, so it keeps for each claimant
/// only one that is as large as any it has, and hears the claimant again if that one turns out stale. Not thread-safe.
/// </summary>
internal sealed class Complaints
{
    private readonly Bazaar _bazaar;
    private readonly bool _firmOnly;
    private readonly WorkMeter _work;
    private readonly Viewpoint[] _views;
    private readonly List<Block> _blocks = [];
    private readonly Complaint?[] _kept;
    private readonly double[] _nearSizes;

    // Whether a larger one was passed over as blocked. It may open again when a block falls.
    private readonly bool[] _hasBlocked;

    public Complaints(Bazaar bazaar, bool firmOnly, WorkMeter work)
    {
        (_bazaar, _firmOnly, _work, _views) = (bazaar, firmOnly, work, Viewpoint.OfAll(bazaar, work));
        int agents = _views.Length;
        (_kept, _nearSizes, _hasBlocked) = (new Complaint?[agents], new double[agents], new bool[agents]);
        for (int claimant = 0; claimant < agents; claimant++)
        {
            Hear(claimant);
        }
    }

    /// <summary>The prices of each block.</summary>
    public List<Integer[]> Blocks => _blocks.ConvertAll(block => block.Prices);

    /// <summary>At the most, how many have an open complaint.</summary>
    public int Claimants => _kept.Count(complaint => complaint is not null);

    /// <summary>Of equals, the earliest claimant's.</summary>
    public Complaint? Largest()
    {
        while (LargestKept() is { } kept)
        {
            if (Open(kept.Claimant, kept.Holder) is { } present && present.Size >= kept.Size)
            {
                return present;
            }

            Hear(kept.Claimant);
        }

        return null;
    }

    public Complaint? Any(Dice dice)
    {
        List<int> claimants = [.. Enumerable.Range(0, _kept.Length).Where(claimant => _kept[claimant] is not null)];
        while (claimants.Count > 0)
        {
            (int claimant, int first) = (claimants[dice.Below(claimants.Count)], dice.Below(_views.Length));
            SpendOnLooks();
            for (int place = first; place < first + _views.Length; place++)
            {
                int holder = place % _views.Length;
                if (_views[claimant].MayComplain(_views[holder]) && Open(claimant, holder) is { } complaint)
                {
                    return complaint;
                }
            }

            Keep(claimant, null);
            claimants.Remove(claimant);
        }

        return null;
    }

    public void Add(Block block)
    {
        _blocks.Add(block);
        _work.Spend(_views.Length * block.Cost);
    }

    /// <summary>In the midst of a trade: whether half of a complaint's envy is gone.</summary>
    public bool IsHalved(Complaint complaint)
    {
        (Viewpoint claimant, Viewpoint holder) = (_views[complaint.Claimant], _views[complaint.Holder]);
        claimant.Refresh();
        holder.Refresh();
        _work.Spend(20 * _bazaar.CostOfLook);
        return claimant.Against(holder) is not { } present || 2 * present.Envy <= complaint.Envy;
    }

    /// <summary>In the midst of a trade: the sum of the complaints by or against these traders, in eighths.</summary>
    public Integer Weigh(List<Trader> traders)
    {
        static Integer Weight(Viewpoint claimant, Viewpoint holder) =>
            claimant.MayComplain(holder) && claimant.Against(holder) is { } it ? 8 * it.Envy / it.Copy : 0;

        Integer sum = 0;
        foreach (int agent in Refresh(traders))
        {
            _work.Spend(2 * _views.Length * _bazaar.CostOfLook);
            foreach (Viewpoint other in _views)
            {
                sum += Weight(_views[agent], other) + Weight(other, _views[agent]);
            }
        }

        return sum;
    }

    /// <summary>Sees what these traders hold now, and returns those who are agents.</summary>
    public int[] Refresh(List<Trader> traders)
    {
        int[] agents = [.. traders.Select(trader => trader.Agent).Where(agent => agent < _views.Length)];
        Array.ForEach(agents, agent => _views[agent].Refresh());
        return agents;
    }

    /// <summary>After these traders' holdings changed.</summary>
    public void Update(List<Trader> traders)
    {
        int[] agents = Refresh(traders);
        _work.Spend(traders.Count * _blocks.Sum(block => block.Cost));
        bool hasFallen = _blocks.RemoveAll(block => !traders.TrueForAll(block.Survives)) > 0;
        for (int claimant = 0; claimant < _views.Length && hasFallen; claimant++)
        {
            if (_hasBlocked[claimant])
            {
                Hear(claimant);
            }
        }

        foreach (int agent in agents)
        {
            Hear(agent);
            SpendOnLooks();
            for (int claimant = 0; claimant < _views.Length; claimant++)
            {
                Note(claimant, agent);
            }
        }
    }

    private Complaint? LargestKept()
    {
        int largest = 0;
        for (int claimant = 1; claimant < _kept.Length; claimant++)
        {
            if (Estimate.Compare(_nearSizes[claimant], _nearSizes[largest]) >= 0
                && _kept[claimant] is { } complaint && (_kept[largest] is not { } rival || complaint.Size > rival.Size))
            {
                largest = claimant;
            }
        }

        _work.Spend(4 * _kept.Length);
        return _kept[largest];
    }

    private void Hear(int claimant)
    {
        Keep(claimant, null);
        _hasBlocked[claimant] = false;
        if (!_views[claimant].IsSated)
        {
            SpendOnLooks();
            for (int holder = 0; holder < _views.Length; holder++)
            {
                Note(claimant, holder);
            }
        }
    }

    private void Note(int claimant, int holder)
    {
        if (_views[claimant].MayComplain(_views[holder], _nearSizes[claimant])
            && Open(claimant, holder, _kept[claimant]?.Size) is { } complaint)
        {
            Keep(claimant, complaint);
        }
    }

    private void Keep(int claimant, Complaint? complaint) =>
        (_kept[claimant], _nearSizes[claimant]) = (complaint, complaint is { } kept ? Estimate.Of(kept.Size) : 0);

    /// <summary>The complaint, if there is one that is open and above some size.</summary>
    private Complaint? Open(int claimant, int holder, Fraction? above = null)
    {
        bool isBlocked = false;
        for (int block = 0; block < _blocks.Count && !isBlocked; block++)
        {
            isBlocked = _blocks[block].Covers(claimant, holder);
        }

        if ((isBlocked && _hasBlocked[claimant])
            || (_firmOnly && !_views[claimant].CouldTake(_views[holder]))
            || _views[claimant].Against(_views[holder]) is not { } complaint
            || complaint.Size <= above)
        {
            return null;
        }

        _hasBlocked[claimant] |= isBlocked;
        return isBlocked ? null : complaint;
    }

    /// <summary>For a look at every agent. The count must not turn on how many of them the estimates settle.</summary>
    private void SpendOnLooks() => _work.Spend(_views.Length * (_bazaar.CostOfLook + (_blocks.Count / 2)));
}
