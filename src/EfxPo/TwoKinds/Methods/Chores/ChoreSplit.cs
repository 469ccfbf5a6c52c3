using System.Runtime.CompilerServices;
using EfxPo.Arithmetic;
using EfxPo.TwoKinds.Answers;
using EfxPo.TwoKinds.Methods.Splits;

namespace EfxPo.TwoKinds.Methods.Chores;

/// <summary>The (t, k)-split of chores: seconds to the left of t, firsts to the right.</summary>
internal readonly struct ChoreSplit : ISplit<ChoreSplit>
{
    private readonly long _t;
    private readonly Valuation _agent;

    // The spare seconds go to the lowest ranks, and the spare firsts to the highest.
    private readonly EquitableShare _left;
    private readonly Bundle _middle;
    private readonly EquitableShare _right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ChoreSplit(in Setup setup, SplitPoint point)
    {
        (_t, ulong k) = point;
        _agent = setup.Agent(_t);
        _left = EquitableShare.Of(setup.M2 - k, _t - 1);

        // The agents right of t first take p = ⌊k·v_t⌋ each, which makes up for t's second chores.
        long after = setup.N - _t;
        UInt128 p = after == 0 ? 0 : _agent.FirstsWithin(k);
        UInt128 owed = Wide.MultiplySaturating(p, (ulong)after);
        if (owed > setup.M1)
        {
            _right = EquitableShare.Of(setup.M1, after);
            _middle = new Bundle(0, k);
            return;
        }

        // They share what remains with t, who is last to get a spare one.
        var rest = EquitableShare.Of(setup.M1 - (ulong)owed, after + 1);
        _right = new EquitableShare((ulong)p + rest.Least, rest.Poorer - 1, rest.Richer);
        _middle = new Bundle(rest.Least, k);
    }

    /// <summary>The agents who mind a second chore less than a first. After a swap the indifferent count too.</summary>
    public static long N2(in Setup setup) =>
        setup.IsSwapped ? setup.N - setup.Census.PreferSecond : setup.Census.PreferFirst;

    public static (long Leftmost, long Rightmost) Extremes(in Setup setup) =>
        ((long)Math.Min(setup.M2, (ulong)setup.N), Math.Max(N2(setup), 1));

    public static SplitPoint FirstAt(in Setup setup, long t) =>
        t > N2(setup) ? new SplitPoint(t, setup.M2 / (ulong)t) : new SplitPoint(t + 1, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ChoreSplit At(in Setup setup, SplitPoint point) => new(setup, point);

    /// <summary>The seconds stay where they are, and some firsts move to the less burdened agents left of t.</summary>
    public static void Reallocate(ref Runs runs, in Setup setup, SplitPoint point)
    {
        (long t, ulong k) = point;
        Valuation agent = setup.Agent(t);
        var seconds = EquitableShare.Of(setup.M2 - k, t - 1);
        ulong d = seconds.Least;

        // Everyone from t on is first raised to the cost of d seconds. With t = n, q itself can pass 64 bits.
        long after = setup.N - t;
        UInt128 q = agent.FirstsWithin(d);
        ulong right = after == 0 ? 0 : (ulong)q;
        ulong middle = (ulong)(q - agent.FirstsWithin(k));

        // They share the rest with the helpers: those before t who hold d seconds and mind firsts less.
        long helpers = Math.Clamp(t - 1 - (setup.N - setup.Census.PreferSecond), 0, seconds.Poorer);
        var rest = EquitableShare.Of(setup.M1 - (right * (ulong)after) - middle, after + 1 + helpers);

        // The spare ones go from n downwards, but t comes after its helpers if rounding has burdened it.
        bool burdened = agent.Compare(middle, d - k) > 0;
        long spareRight = Math.Min(rest.Richer, after);
        long spareMiddle = rest.Richer > after + (burdened ? helpers : 0) ? 1 : 0;
        long spareLeft = rest.Richer - spareRight - spareMiddle;

        runs.Add(seconds.Richer, new Bundle(0, seconds.Most));
        runs.Add(seconds.Poorer - helpers, new Bundle(0, d));
        runs.AddFirsts(new EquitableShare(rest.Least, helpers - spareLeft, spareLeft), seconds: d);
        runs.Add(1, new Bundle(middle + rest.Least + (ulong)spareMiddle, k));
        runs.AddFirsts(new EquitableShare(right + rest.Least, after - spareRight, spareRight));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public EnvyDirection Envy(in Setup setup) =>
        IsLeftEnvious(setup) ? EnvyDirection.Left
        : IsRightEnvious(setup) ? EnvyDirection.Right
        : EnvyDirection.None;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTo(ref Runs runs)
    {
        runs.Add(_left.Richer, new Bundle(0, _left.Most));
        runs.Add(_left.Poorer, new Bundle(0, _left.Least));
        runs.Add(1, _middle);
        runs.AddFirsts(_right);
    }

    // Among those with the same firsts, the lowest rank minds seconds least, and so envies most.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsLeftEnvious(in Setup setup)
    {
        Bundle lightest = _t > 1 ? new Bundle(0, _left.Least) : _middle;
        return _agent.StronglyEnviesChores(_middle, lightest)
            || (_right.Poorer > 0 && Envies(setup, _t + 1, new Bundle(_right.Least, 0), lightest))
            || (_right.Richer > 0 && Envies(setup, _t + _right.Poorer + 1, new Bundle(_right.Most, 0), lightest));
    }

    // Among those with the same seconds, the highest rank minds them most.
    // "Lightest" is the poorer bundle on the right even when nobody holds it, so the search passes over a few splits
    // that are EFX: one for four agents at (10, 28), two at (10, 29) and the supply (6, 7). What it finds instead is
    // EFX too, and an instance keeps its one answer, so this must stay.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsRightEnvious(in Setup setup)
    {
        Bundle lightest = _t < setup.N ? new Bundle(_right.Least, 0) : _middle;
        return _agent.StronglyEnviesChores(_middle, lightest)
            || (_left.Poorer > 0 && Envies(setup, _t - 1, new Bundle(0, _left.Least), lightest))
            || (_left.Richer > 0 && Envies(setup, _left.Richer, new Bundle(0, _left.Most), lightest));
    }

    /// <summary>Whether a rank envies t, or the lightest bundle beyond t.</summary>
    private bool Envies(in Setup setup, long rank, Bundle own, Bundle lightest)
    {
        // In its place t would envy at least as much. Asking t first spares most look-ups of a distant rank.
        return EnviesEither(_agent, own, lightest) && EnviesEither(setup.Agent(rank), own, lightest);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool EnviesEither(Valuation agent, Bundle own, Bundle lightest) =>
        agent.StronglyEnviesChores(own, lightest) || agent.StronglyEnviesChores(own, _middle);
}
