namespace EfxPo.Cli.Solving;

/// <summary>What can be asked of an allocation: as much as the solver would promise.</summary>
internal static class Promise
{
    /// <summary>EFX needs equal weights. Under caps only a solve can tell whether it is promised.</summary>
    public static async Task<bool> IsEfxAsync(
        V1.Instance instance, IAllocator allocator, CancellationToken cancellation)
    {
        V1.Agents agents = instance.Agents;
        if (agents.Weights.Where((_, row) => agents.Counts is [] || agents.Counts[row] > 0).Distinct().Skip(1).Any())
        {
            return false;
        }

        var request = new V1.SolveRequest { Instance = instance, Options = new V1.SolveOptions { OmitRows = true } };
        return agents is { FirstCaps: [], SecondCaps: [], TotalCaps: [] }
            || (await allocator.SolveAsync(request, cancellation)).Allocation.Guarantee == V1.Guarantee.Efx;
    }
}
