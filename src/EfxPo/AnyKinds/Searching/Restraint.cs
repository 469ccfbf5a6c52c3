using EfxPo.AnyKinds.Problems;
using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Searching;

/// <summary>
/// How far a fairer answer may raise anyone's cost: by twice the dearest chore, at their own rate. Without it, envy
/// could be ended by handing someone a chore that they dread, so that all are equally unhappy. Goods need no limit.
/// </summary>
internal sealed class Restraint(Economy economy, Equilibrium start)
{
    /// <summary>The most that each agent may bear, or null for goods.</summary>
    public Integer[]? Ceilings { get; } = economy.AreChores && start.Prices.Max() * (Fraction)2UL is var leeway
        ? [.. Enumerable.Range(0, economy.Agents).Select(agent =>
            economy.Worth(agent, economy.BundleOf(start.Copies, agent)) + (leeway / start.Rate(economy, agent)).Whole)]
        : null;

    public bool Allows(ulong[] copies) => Ceilings is null
        || Enumerable.Range(0, economy.Agents)
            .All(agent => economy.Worth(agent, economy.BundleOf(copies, agent)) <= Ceilings[agent]);
}
