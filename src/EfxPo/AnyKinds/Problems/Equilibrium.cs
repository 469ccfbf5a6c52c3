using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Problems;

/// <summary>An allocation that heeds bans but no other bound, with the prices that prove it Pareto optimal.</summary>
/// <param name="Copies">Agent by agent.</param>
/// <param name="Prices">Of each kind. It is 0 for a kind without copies, an unwanted good and a free chore.</param>
internal sealed record Equilibrium(ulong[] Copies, Fraction[] Prices)
{
    /// <summary>
    /// What the agent pays for a unit of value, or is paid for a unit of cost, by its best buy: above 0. The allocation
    /// makes the most of rate times utility, summed over the agents. It takes time linear in the kinds.
    /// </summary>
    public Fraction Rate(Economy economy, int agent)
    {
        Fraction? best = null;
        for (int kind = 0; kind < Prices.Length; kind++)
        {
            if (Prices[kind].Sign > 0 && economy.Wants(agent, kind))
            {
                Fraction offer = Prices[kind] / economy.Values[agent, kind];
                best = best is not { } known || (economy.AreChores ? offer > known : offer < known) ? offer : known;
            }
        }

        return best ?? 1UL;
    }
}
