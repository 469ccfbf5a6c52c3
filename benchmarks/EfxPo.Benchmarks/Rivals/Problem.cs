namespace EfxPo.Benchmarks.Rivals;

/// <summary>An instance with small, positive, whole values, which every rival can take.</summary>
internal sealed record Problem(ulong[] First, ulong[] Second, Bundle Supply)
{
    public int Agents => First.Length;

    public Allocation Solve() => Solver.Solve(new Agents(First, Second), Supply);

    public bool IsEfxAndOptimal(Bundle[] bundles) =>
        IsEfxAndOptimal([.. bundles.Select((bundle, row) => new Share(row, bundle))]);

    public bool IsEfxAndOptimal(ReadOnlySpan<Share> shares) =>
        Verifier.Verify(new Agents(First, Second), Supply, shares) is { Efx.Holds: true, ParetoOptimal.Holds: true };
}
