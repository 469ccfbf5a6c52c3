using System.Runtime.CompilerServices;
using EfxPo.Arithmetic;
using EfxPo.TwoKinds.Answers;
using EfxPo.TwoKinds.Methods.Splits;

namespace EfxPo.TwoKinds.Methods.Goods;

/// <summary>The paper's (t, k)-split-allocation: first goods to the left of t, second goods to the right.</summary>
internal readonly struct SplitAllocation : ISplit<SplitAllocation>
{
    private readonly Valuation _agent;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SplitAllocation(in Setup setup, SplitPoint point)
    {
        (long t, ulong k) = Point = point;
        _agent = setup.Agent(t);
        Right = EquitableShare.Of(setup.M2 - k, setup.N - t);

        // The agents left of t first get p = ⌈k·v_t⌉ each, which makes up for t's second goods.
        UInt128 p = t == 1 ? 0 : _agent.FirstsWorth(k);
        UInt128 owed = Wide.MultiplySaturating(p, (ulong)(t - 1));
        if (owed > setup.M1)
        {
            Left = EquitableShare.Of(setup.M1, t - 1);
            Middle = new Bundle(0, k);
            return;
        }

        // They share what remains with t, who is last in line.
        var rest = EquitableShare.Of(setup.M1 - (ulong)owed, t);
        long richer = Math.Max(rest.Richer - 1, 0);
        Left = new EquitableShare((ulong)p + rest.Least, t - 1 - richer, richer);
        Middle = new Bundle(rest.Most, k);
    }

    public SplitPoint Point { get; }

    /// <summary>The first goods of ranks 1 to t − 1.</summary>
    public EquitableShare Left { get; }

    /// <summary>The bundle of rank t.</summary>
    public Bundle Middle { get; }

    /// <summary>The second goods of ranks t + 1 to n.</summary>
    public EquitableShare Right { get; }

    /// <summary>At the lowest t, v_t is at least 1, and each agent from t on can have a second good.</summary>
    public static (long Leftmost, long Rightmost) Extremes(in Setup setup) =>
        (Math.Max(setup.Census.PreferFirst, setup.N - (long)Math.Min(setup.M2, (ulong)setup.N)) + 1, setup.N);

    public static SplitPoint FirstAt(in Setup setup, long t) => new(t, setup.M2 / (ulong)(setup.N - t + 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SplitAllocation At(in Setup setup, SplitPoint point) => new(setup, point);

    public static void Reallocate(ref Runs runs, in Setup setup, SplitPoint point) =>
        Reallocation.AddTo(ref runs, setup, point);

    /// <summary>The paper proves that envy always crosses t, and never in both directions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public EnvyDirection Envy(in Setup setup) =>
        IsLeftEnvious(setup) ? EnvyDirection.Left
        : IsRightEnvious(setup) ? EnvyDirection.Right
        : EnvyDirection.None;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTo(ref Runs runs)
    {
        runs.AddFirsts(Left);
        runs.Add(1, Middle);
        runs.AddSeconds(Right);
    }

    // Of those right of t, its neighbour has the fewest second goods and values them least.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsLeftEnvious(in Setup setup)
    {
        if (Point.T == setup.N)
        {
            return false;
        }

        Valuation neighbour = setup.Agent(Point.T + 1);
        var own = new Bundle(0, Right.Least);
        return neighbour.StronglyEnvies(own, Middle)
            || (Point.T > 1 && neighbour.StronglyEnvies(own, new Bundle(Left.Most, 0)));
    }

    // Whoever envies a higher rank envies rank n. Among equal bundles, the highest rank does so most.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsRightEnvious(in Setup setup)
    {
        Bundle last = Point.T == setup.N ? Middle : new Bundle(0, Right.Most);
        if (_agent.StronglyEnvies(Middle, last))
        {
            return true;
        }

        // Nobody on the left values second goods more than t. Asking t first spares most look-ups of a distant rank.
        var poorer = new Bundle(Left.Least, 0);
        return Point.T > 1
            && _agent.StronglyEnvies(poorer, last)
            && (setup.Agent(Point.T - 1).StronglyEnvies(new Bundle(Left.Most, 0), last)
                || setup.Agent(Left.Poorer).StronglyEnvies(poorer, last));
    }
}
