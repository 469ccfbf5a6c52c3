using EfxPo.TwoKinds.Answers;

namespace EfxPo.TwoKinds.Methods.Splits;

/// <summary>The paper's (t, k): the one agent who may hold both goods, and how many second goods it holds.</summary>
internal readonly record struct SplitPoint(long T, ulong K);

/// <summary>Which way the envy points that dropping a good does not end.</summary>
internal enum EnvyDirection
{
    /// <summary>There is none: the allocation is EFX.</summary>
    None,

    /// <summary>Someone envies a lower rank.</summary>
    Left,

    /// <summary>Someone envies a higher rank.</summary>
    Right,
}

/// <summary>An allocation in which only rank t holds both kinds, as <see cref="SplitSearch{T}"/> needs it.</summary>
internal interface ISplit<TSelf>
    where TSelf : struct, ISplit<TSelf>
{
    /// <summary>The t at which envy never points right, and the one at which it never points left.</summary>
    static abstract (long Leftmost, long Rightmost) Extremes(in Setup setup);

    /// <summary>The first split at t in the order: the one that gives t the most seconds.</summary>
    static abstract SplitPoint FirstAt(in Setup setup, long t);

    static abstract TSelf At(in Setup setup, SplitPoint point);

    /// <summary>Adds the allocation that mends the last split whose envy points left.</summary>
    static abstract void Reallocate(ref Runs runs, in Setup setup, SplitPoint point);

    /// <summary>Constant time. Envy never points both ways.</summary>
    EnvyDirection Envy(in Setup setup);

    void AddTo(ref Runs runs);
}
