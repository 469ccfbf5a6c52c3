using System.Runtime.InteropServices;
using EfxPo.AnyKinds.Problems;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Auditing;

/// <summary>
/// Rules out nearly every bundle that a row does not envy, without looking at it. Bundles are measured by a
/// <i>yardstick</i>, a price for each kind, and filed by that <i>level</i> under each kind in them. To any row a bundle
/// is worth at most its level times the row's best value for money in it, so the row reads each file only that far.
/// Any yardstick gives the right answer, and the prices of an equilibrium give it at once. Not thread-safe.
/// </summary>
internal sealed class Showcase
{
    private readonly Estate _estate;
    private readonly WorkMeter _work;
    private readonly double[] _yardstick;

    // By kind, the most enviable first. Bundles of chores with no price at all are in one more file.
    private readonly List<(double Level, int Row)>[] _files;

    // Only the first of the rows that look alike to others is filed. Each has the next, or 0.
    private readonly int[] _nextAlike;
    private readonly int[] _lastSeenBy;
    private readonly List<int> _found = [];

    /// <param name="estate">The bundles.</param>
    /// <param name="lessOne">Whether only envy beyond one copy is sought.</param>
    /// <param name="work">The meter.</param>
    public Showcase(Estate estate, bool lessOne, WorkMeter work)
    {
        work.Spend(estate.Rows * (200L + (20L * estate.Kinds)));
        (_estate, _work, _yardstick) = (estate, work, Yardstick(estate));
        (_nextAlike, _lastSeenBy) = (new int[estate.Rows], new int[estate.Rows]);
        _files = [.. Enumerable.Range(0, estate.Kinds + 1).Select(_ => new List<(double, int)>())];
        var lastAlike = new Dictionary<int, int>(new Likeness(estate));
        for (int row = 0; row < estate.Rows; row++)
        {
            ref int last = ref CollectionsMarshal.GetValueRefOrAddDefault(lastAlike, row, out bool isKnown);
            if (isKnown)
            {
                _nextAlike[last] = row;
            }
            else
            {
                Shelve(row, lessOne && !estate.Economy.AreChores);
            }

            last = row;
        }

        foreach (List<(double Level, int Row)> file in _files)
        {
            work.Spend(200L * file.Count);
            file.Sort(
                (x, y) => estate.Economy.AreChores ? x.CompareTo(y) : (y.Level, x.Row).CompareTo((x.Level, y.Row)));
        }
    }

    /// <summary>A filed row, and those with the same bundle, weight and banned chores.</summary>
    public IEnumerable<int> Alike(int row)
    {
        do
        {
            yield return row;
        }
        while ((row = _nextAlike[row]) != 0);
    }

    /// <summary>The filed rows that the viewer may envy. Ask once for each viewer: the list is used again.</summary>
    /// <param name="viewer">Who looks.</param>
    /// <param name="own">What its own bundle is worth to it, or costs it, for a unit of weight.</param>
    public List<int> Suspects(Appraiser viewer, double own)
    {
        _found.Clear();
        bool areChores = _estate.Economy.AreChores;
        for (int kind = 0; kind < _files.Length && !(areChores && own == 0); kind++)
        {
            bool isPriced = kind < _estate.Kinds;
            if (_files[kind].Count == 0 || (isPriced && !_estate.Economy.Wants(viewer.Row, kind)))
            {
                continue;
            }

            double rate = isPriced ? viewer.Values[kind] / _yardstick[kind] : 0;
            foreach ((double level, int row) in _files[kind])
            {
                _work.Spend(3);
                if (areChores ? level * rate > own * viewer.Margin : level * rate * viewer.Margin < own)
                {
                    break;
                }

                if (_lastSeenBy[row] != viewer.Row + 1)
                {
                    _lastSeenBy[row] = viewer.Row + 1;
                    _found.Add(row);
                }
            }
        }

        return _found;
    }

    /// <summary>
    /// Whoever holds two kinds prices them by its own values. A chore that is free to all its holders has no price.
    /// </summary>
    private static double[] Yardstick(Estate estate)
    {
        Economy economy = estate.Economy;
        double[] prices = new double[estate.Kinds];
        bool[] isAsked = new bool[estate.Rows];
        var priced = new Queue<int>();
        for (int first = 0; first < prices.Length; first++)
        {
            if (prices[first] == 0
                && (!economy.AreChores || Enumerable.Range(0, estate.Rows).Any(row => Bids(row, first))))
            {
                prices[first] = 1;
                priced.Enqueue(first);
            }

            while (priced.TryDequeue(out int known))
            {
                for (int row = 0; row < estate.Rows; row++)
                {
                    if (!isAsked[row] && Bids(row, known))
                    {
                        Ask(row, prices[known] / Appraiser.Roughly(economy, row, known));
                    }
                }
            }
        }

        return prices;

        bool Bids(int row, int kind) => estate.Copies[economy.Cell(row, kind)] > 0 && !economy.Values.IsZero(row, kind);

        void Ask(int row, double rate)
        {
            isAsked[row] = true;
            for (int kind = 0; kind < prices.Length; kind++)
            {
                if (prices[kind] == 0 && Bids(row, kind))
                {
                    prices[kind] = rate * Appraiser.Roughly(economy, row, kind) is > 1e-50 and < 1e50 and double bid
                        ? bid
                        : 1;
                    priced.Enqueue(kind);
                }
            }
        }
    }

    private void Shelve(int row, bool lessDearest)
    {
        ReadOnlySpan<ulong> bundle = _estate.BundleOf(row);
        int dearest = -1;
        for (int kind = 0; lessDearest && kind < bundle.Length; kind++)
        {
            dearest = bundle[kind] > 0 && (dearest < 0 || _yardstick[kind] > _yardstick[dearest]) ? kind : dearest;
        }

        double level = 0;
        for (int kind = 0; kind < bundle.Length; kind++)
        {
            level += _yardstick[kind] * (kind == dearest ? bundle[kind] - 1 : bundle[kind]);
        }

        level /= _estate.Economy.Weight(row);
        for (int kind = 0; level > 0 && kind < bundle.Length; kind++)
        {
            if (bundle[kind] > 0 && _yardstick[kind] > 0)
            {
                _files[kind].Add((level, row));
            }
        }

        if (level == 0 && _estate.Economy.AreChores)
        {
            _files[^1].Add((level, row));
        }
    }

    private sealed class Likeness(Estate estate) : IEqualityComparer<int>
    {
        private readonly Economy _economy = estate.Economy;

        private int KindsWithBans => _economy.AreChores && _economy.HasCaps ? estate.Kinds : 0;

        public bool Equals(int x, int y)
        {
            bool areAlike = _economy.Weight(x) == _economy.Weight(y)
                && estate.BundleOf(x).SequenceEqual(estate.BundleOf(y));
            for (int kind = 0; areAlike && kind < KindsWithBans; kind++)
            {
                areAlike = _economy.IsBanned(x, kind) == _economy.IsBanned(y, kind);
            }

            return areAlike;
        }

        public int GetHashCode(int row)
        {
            var hash = default(HashCode);
            hash.AddBytes(MemoryMarshal.AsBytes(estate.BundleOf(row)));
            hash.Add(_economy.Weight(row));
            for (int kind = 0; kind < KindsWithBans; kind++)
            {
                hash.Add(_economy.IsBanned(row, kind));
            }

            return hash.ToHashCode();
        }
    }
}
