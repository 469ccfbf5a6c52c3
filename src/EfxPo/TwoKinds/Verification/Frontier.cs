using System.Numerics;
using System.Runtime.CompilerServices;
using EfxPo.Arithmetic;

namespace EfxPo.TwoKinds.Verification;

/// <summary>
/// Tells whether an agent envies any portion of an allocation, in O(log n), or O(log² n) under caps.
/// <para>
/// Only the <i>staircase</i> matters: the portions that no other beats in both goods. Without caps worth is linear,
/// so the best of any stretch of it is a corner of that stretch's convex hull. The staircase is halved again and again,
/// and each cut keeps its <i>bridge</i>, the edge of the hull that crosses it. The best lies on the side of the
/// bridge's better end.
/// </para>
/// </summary>
internal sealed class Frontier
{
    /// <summary>A step, a bridge, and two links while it is built.</summary>
    public const int BytesPerPortion = 5 * sizeof(int);

    private readonly ArraySegment<Portion> _portions;
    private readonly Drop _drop;

    // Places in _portions, ever worse in firsts and better in seconds.
    private readonly int[] _steps;
    private readonly int _length;

    // By the last step before the cut.
    private readonly (int Left, int Right)[] _bridges;

    /// <param name="portions">From <see cref="Portion.ListOf"/>.</param>
    /// <param name="drop">What is dropped from each.</param>
    /// <param name="areChores">Whether less is better.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Frontier(ArraySegment<Portion> portions, Drop drop, bool areChores, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        (_portions, _drop, _steps) = (portions, drop, [.. Enumerable.Range(0, portions.Count)]);

        // A drop changes the order only among unequal weights.
        if (Enumerable.Range(1, _steps.Length - 1).Any(step => this[step].CompareFirsts(this[step - 1]) > 0))
        {
            Array.Sort(_steps, (x, y) => portions[y].Less(drop).CompareFirsts(portions[x].Less(drop)));
        }

        if (areChores)
        {
            Array.Reverse(_steps);
        }

        _length = 1;
        for (int step = 1; step < _steps.Length; step++)
        {
            if (this[step].CompareSeconds(this[_length - 1]) * (areChores ? -1 : 1) > 0)
            {
                _length += this[step].CompareFirsts(this[_length - 1]) == 0 ? 0 : 1;
                _steps[_length - 1] = _steps[step];
            }
        }

        _bridges = new (int, int)[_length - 1];
        Build(0, _length - 1, new (int, int)[_length], cancellation);
    }

    private Portion this[int step]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _portions[_steps[step]].Less(_drop);
    }

    public bool IsEnviedBy(in Envier envier) => envier.HasCaps
        ? IsEnviedBy(envier, 0, _length - 1)
        : envier.Covets(Favourite(envier, 0, _length - 1));

    /// <summary>How far apart two portions are in each good, times both weights.</summary>
    private static (UInt128 First, UInt128 Second) Edge(Portion from, Portion to)
    {
        static UInt128 Distance(UInt128 x, UInt128 y) => x > y ? x - y : y - x;

        (var x, var y) = (from.Times(to.Weight), to.Times(from.Weight));
        return (Distance(x.First, y.First), Distance(x.Second, y.Second));
    }

    /// <summary>
    /// An agent with caps envies a portion exactly if it covets it and finds enough of each good in it. The steps with
    /// enough of both are one stretch, so only the two halves that hold its ends are ever halved again.
    /// </summary>
    private bool IsEnviedBy(in Envier envier, int low, int high)
    {
        if (!envier.FindsEnoughFirsts(this[low]) || !envier.FindsEnoughSeconds(this[high]))
        {
            return false;
        }

        Portion favourite = Favourite(envier, low, high);
        int cut = (low + high) / 2;
        return envier.Covets(favourite)
            && (envier.Envies(favourite) || IsEnviedBy(envier, low, cut) || IsEnviedBy(envier, cut + 1, high));
    }

    private Portion Favourite(in Envier envier, int low, int high)
    {
        while (low < high)
        {
            int cut = (low + high) / 2;
            (int left, int right) = _bridges[cut];
            (low, high) = envier.Prefers(this[right], this[left]) ? (cut + 1, high) : (low, cut);
        }

        return this[low];
    }

    /// <summary>Joins the halves' hulls, which are linked lists. A corner leaves once, so all takes O(n).</summary>
    private void Build(int low, int high, (int Before, int After)[] links, CancellationToken cancellation)
    {
        if (low == high)
        {
            return;
        }

        cancellation.ThrowIfCancellationRequested();
        int cut = (low + high) / 2, left = cut, right = cut + 1;
        Build(low, left, links, cancellation);
        Build(right, high, links, cancellation);
        while (true)
        {
            if (left > low && !IsCorner(links[left].Before, left, right))
            {
                left = links[left].Before;
            }
            else if (right < high && !IsCorner(left, right, links[right].After))
            {
                right = links[right].After;
            }
            else
            {
                break;
            }
        }

        (links[left].After, links[right].Before, _bridges[cut]) = (right, left, (left, right));
    }

    private bool IsCorner(int before, int step, int after)
    {
        (var x, var y) = (Edge(this[before], this[step]), Edge(this[step], this[after]));
        return Wide.High(x.First | x.Second | y.First | y.Second) == 0
            ? Wide.Product(Wide.Low(x.Second), Wide.Low(y.First)) > Wide.Product(Wide.Low(y.Second), Wide.Low(x.First))
            : (BigInteger)x.Second * y.First > (BigInteger)y.Second * x.First;
    }
}
