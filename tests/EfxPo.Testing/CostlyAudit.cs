namespace EfxPo.Testing;

/// <summary>An allocation that is EF1, but only pair by pair, so that a large one is past the audit's budget.</summary>
public static class CostlyAudit
{
    /// <summary>
    /// Holders of (2, 1) can use (2, 2), so they must drop a second from (3, 2) and a first from (2, 3). Idle agents of
    /// all different weights hold (1, 0), and make as many portions.
    /// </summary>
    public static (Case Instance, Bundle[] Bundles) Of(int rows)
    {
        Bundle[] bundles = [new(3, 2), new(2, 3), .. Enumerable.Range(2, rows - 2).Select(row => row % 2 == 0 ? new Bundle(2, 1) : new(1, 0))];
        var supply = new Bundle((ulong)bundles.Sum(bundle => (long)bundle.First), (ulong)bundles.Sum(bundle => (long)bundle.Second));
        ulong[] caps = [Agents.NoCap, Agents.NoCap, .. Enumerable.Repeat(2UL, rows - 2)];
        Case instance = Case.Of(supply, bundles.Select(bundle => bundle.Second == 0 ? (0UL, 0UL) : (1UL, 1UL))) with
        {
            Weights = [.. bundles.Select((bundle, row) => bundle.Second == 0 ? (ulong)row : 1)],
            FirstCaps = caps,
            SecondCaps = caps,
        };
        return (instance, bundles);
    }
}
