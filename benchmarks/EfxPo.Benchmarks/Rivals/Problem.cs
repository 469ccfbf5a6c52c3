namespace EfxPo.Benchmarks.Rivals;

/// <summary>An instance with small, positive, whole values, which every rival can take.</summary>
/// <param name="First">What a first good is worth to each agent.</param>
/// <param name="Second">The same for a second.</param>
/// <param name="Supply">The copies of each.</param>
/// <param name="Weights">Empty if the instance is plain.</param>
/// <param name="Caps">On the copies in all. Empty if the instance is plain.</param>
internal sealed record Problem(ulong[] First, ulong[] Second, Bundle Supply, ulong[] Weights, ulong[] Caps)
{
    public int Rows => First.Length;

    public bool IsPlain => Weights.Length == 0;

    private Agents Agents => new(First, Second) { Weights = Weights, TotalCaps = Caps };

    public Allocation Solve() => Solver.Solve(Agents, Supply);

    public bool IsFairAndOptimal(Bundle[] bundles) =>
        IsFairAndOptimal([.. bundles.Select((bundle, row) => new Share(row, bundle))]);

    /// <summary>Fair is EFX if the instance is plain, and else EF1.</summary>
    public bool IsFairAndOptimal(ReadOnlySpan<Share> shares) => Verifier.Verify(Agents, Supply, shares) is var audit
        && (IsPlain ? audit.Efx : audit.Ef1).Holds && audit.ParetoOptimal.Holds;
}
