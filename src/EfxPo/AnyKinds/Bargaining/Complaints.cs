using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>
/// The complaints that are <i>open</i>: not known to be blocked. There can be n² of them, so it keeps for each claimant
/// only one that is as large as any it has, and looks again when that one turns out to be stale. Not thread-safe.
/// </summary>
internal sealed class Complaints
{
    private readonly Bazaar _bazaar;
    private readonly bool _firmOnly;
    private readonly WorkMeter _work;
    private readonly Viewpoint[] _views;
    private readonly List<Block> _blocks = [];
    private readonly Complaint?[] _open;

    // The same for those that were passed over as blocked. They open again when a block falls.
    private readonly Complaint?[] _blocked;

    public Complaints(Bazaar bazaar, bool firmOnly, WorkMeter work)
    {
        (_bazaar, _firmOnly, _work, _views) = (bazaar, firmOnly, work, Viewpoint.OfAll(bazaar));
        (_open, _blocked) = (new Complaint?[_views.Length], new Complaint?[_views.Length]);
        for (int claimant = 0; claimant < _views.Length; claimant++)
        {
            Hear(claimant);
        }
    }

    /// <summary>The prices of each block.</summary>
    public List<Integer[]> Blocks => _blocks.ConvertAll(block => block.Prices);

    public Complaint? Largest()
    {
        while (true)
        {
            Complaint? largest = null;
            foreach (Complaint? complaint in _open)
            {
                largest = Complaint.Larger(largest, complaint);
            }

            _work.Spend(6 * _open.Length);
            if (largest is not { } known)
            {
                return null;
            }

            if (Open(known.Claimant, known.Holder) is { } present && !(present.Size < known.Size))
            {
                return present;
            }

            Hear(known.Claimant);
        }
    }

    public Complaint? Any(Dice dice)
    {
        List<int> claimants = [.. Enumerable.Range(0, _open.Length).Where(claimant => _open[claimant] is not null)];
        while (claimants.Count > 0)
        {
            (int claimant, int first) = (claimants[dice.Below(claimants.Count)], dice.Below(_views.Length));
            _work.Spend(_views.Length * _views[claimant].Cost);
            for (int place = first; place < first + _views.Length; place++)
            {
                if (Open(claimant, place % _views.Length) is { } complaint)
                {
                    return complaint;
                }
            }

            _open[claimant] = null;
            claimants.Remove(claimant);
        }

        return null;
    }

    public void Block(Integer[] prices)
    {
        _blocks.Add(new Block(_bazaar, prices));
        _work.Spend(_views.Length * _bazaar.Kinds * 8 * prices.Max().Cost);
    }

    /// <summary>After these traders' holdings changed.</summary>
    public void Update(List<Trader> traders)
    {
        _work.Spend(_blocks.Count * traders.Count * _bazaar.Kinds * 40L);
        if (_blocks.RemoveAll(block => !traders.TrueForAll(block.Survives)) > 0)
        {
            for (int claimant = 0; claimant < _open.Length; claimant++)
            {
                (_open[claimant], _blocked[claimant]) = (Complaint.Larger(_open[claimant], _blocked[claimant]), null);
            }
        }

        int[] agents = [.. traders.Select(trader => trader.Agent).Where(agent => agent < _views.Length)];
        Array.ForEach(agents, agent => _views[agent].Refresh());
        foreach (int agent in agents)
        {
            Hear(agent);
            for (int claimant = 0; claimant < _views.Length; claimant++)
            {
                Note(claimant, agent);
            }

            _work.Spend(_views.Length * _views[agent].Cost);
        }
    }

    private void Hear(int claimant)
    {
        (_open[claimant], _blocked[claimant]) = (null, null);
        for (int holder = 0; holder < _views.Length; holder++)
        {
            Note(claimant, holder);
        }

        _work.Spend(_views.Length * _views[claimant].Cost);
    }

    private void Note(int claimant, int holder)
    {
        if (Open(claimant, holder) is { } complaint)
        {
            _open[claimant] = Complaint.Larger(_open[claimant], complaint);
        }
    }

    private Complaint? Open(int claimant, int holder)
    {
        if (_views[claimant].Against(_views[holder]) is not { } complaint
            || (_firmOnly && !_views[claimant].CouldTake(_views[holder])))
        {
            return null;
        }

        _work.Spend(2 * _blocks.Count);
        foreach (Block block in _blocks)
        {
            if (block.Covers(claimant, holder))
            {
                _blocked[claimant] = Complaint.Larger(_blocked[claimant], complaint);
                return null;
            }
        }

        return complaint;
    }
}
