using EfxPo.Arithmetic;

namespace EfxPo.Verification;

/// <summary>
/// Finds the bundle that an agent likes best in O(log n). Worth is linear, so the best is a corner of the bundles'
/// upper convex hull, and along the hull it rises and then falls.
/// </summary>
internal sealed class BundleHull
{
    private readonly ArraySegment<Bundle> _staircase;
    private readonly Func<Bundle, Bundle> _drop;

    // Steps of the staircase. What is left of them after the drop has ever fewer first goods and more second goods.
    private readonly List<int> _corners;

    /// <param name="staircase">From <see cref="Staircase"/>.</param>
    /// <param name="drop">What is left of a bundle when it is judged. A larger one must not leave less.</param>
    public BundleHull(ArraySegment<Bundle> staircase, Func<Bundle, Bundle> drop)
    {
        (_staircase, _drop, _corners) = (staircase, drop, new List<int>(staircase.Count));
        for (int step = 0; step < staircase.Count; step++)
        {
            Bundle rest = drop(staircase[step]);
            if (_corners.Count > 0 && RestAt(^1).Second == rest.Second)
            {
                continue;
            }

            while (_corners.Count > 0 && Hides(rest))
            {
                _corners.RemoveAt(_corners.Count - 1);
            }

            _corners.Add(step);
        }
    }

    /// <summary>The bundles that no other contains, by falling first goods.</summary>
    public static ArraySegment<Bundle> Staircase(Holdings holdings)
    {
        var bundles = new Bundle[holdings.Length];
        int length = 0;
        foreach (Holding holding in holdings)
        {
            // Neighbours in rank mostly hold the same, which leaves little to sort.
            if (length == 0 || bundles[length - 1] != holding.Bundle)
            {
                bundles[length++] = holding.Bundle;
            }
        }

        bundles.AsSpan(0, length).Sort(
            static (x, y) => x.First != y.First ? y.First.CompareTo(x.First) : y.Second.CompareTo(x.Second));
        int kept = 1;
        foreach (Bundle bundle in bundles.AsSpan(0, length))
        {
            if (bundle.Second > bundles[kept - 1].Second)
            {
                bundles[kept++] = bundle;
            }
        }

        return new ArraySegment<Bundle>(bundles, 0, kept);
    }

    /// <summary>The bundle whose rest is worth most to the agent, and that rest.</summary>
    public (Bundle Whole, Bundle Left) Favourite(Valuation agent)
    {
        int low = 0, high = _corners.Count - 1;
        while (low < high)
        {
            int middle = low + ((high - low) / 2);
            (Bundle here, Bundle next) = (RestAt(middle), RestAt(middle + 1));
            bool rises = agent.Compare(firsts: here.First - next.First, seconds: next.Second - here.Second) < 0;
            (low, high) = rises ? (middle + 1, high) : (low, middle);
        }

        return (_staircase[_corners[low]], RestAt(low));
    }

    private Bundle RestAt(Index corner) => _drop(_staircase[_corners[corner]]);

    /// <summary>Whether the last corner is no corner once <paramref name="next"/> follows it.</summary>
    private bool Hides(Bundle next)
    {
        Bundle last = RestAt(^1);
        if (_corners.Count == 1)
        {
            return last.First == next.First;
        }

        Bundle before = RestAt(^2);
        return Wide.Product(last.Second - before.Second, last.First - next.First)
            <= Wide.Product(next.Second - last.Second, before.First - last.First);
    }
}
