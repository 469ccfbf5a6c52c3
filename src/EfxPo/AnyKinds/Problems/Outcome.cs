namespace EfxPo.AnyKinds.Problems;

/// <summary>A Pareto optimal allocation, and what is known of it.</summary>
/// <param name="Copies">Agent by agent.</param>
/// <param name="Guarantee">What has been proved. More may hold.</param>
/// <param name="IsEnvyUnavoidable">Whether a search has shown that no optimal allocation is envy-free.</param>
internal readonly record struct Outcome(ulong[] Copies, Guarantee Guarantee, bool IsEnvyUnavoidable = false);
