using EfxPo.AnyKinds.Problems;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Grading;

/// <summary>
/// Finds how fair an allocation within the bounds is, beyond what its method has proved. Thread-safe.
/// </summary>
internal static class Grader
{
    // Grading may take this many steps, and four times those of finding the answer.
    private const long FreeSteps = 50_000_000;

    /// <summary>The strongest of envy-free, EFX and EF1 that holds, or else what was proved.</summary>
    /// <param name="economy">With history nothing more is ever said.</param>
    /// <param name="copies">Agent by agent.</param>
    /// <param name="proved">It is also the answer where grading would cost far more than dividing did.</param>
    /// <param name="work">What has been spent so far.</param>
    public static Guarantee Strongest(Economy economy, ulong[] copies, Guarantee proved, WorkMeter work)
    {
        if (economy.HasHistory)
        {
            return proved is Guarantee.OptimalOnly ? proved : Guarantee.Balanced;
        }

        long budget = FreeSteps + (5 * work.Spent);
        int[] rivals = Rivals(economy, copies);
        var envy = new Envy(economy, copies, work);
        Guarantee hope = Guarantee.EnvyFree;
        for (int agent = 0; agent < economy.Agents && hope != proved; agent++)
        {
            envy.LookAs(agent);
            foreach (int rival in rivals)
            {
                while (hope != proved && !envy.Allows(hope, rival))
                {
                    hope = hope switch
                    {
                        Guarantee.EnvyFree => Guarantee.Efx,
                        Guarantee.Efx => Guarantee.Ef1,
                        _ => proved,
                    };
                }
            }

            hope = work.Spent > budget ? proved : hope;
        }

        return hope;
    }

    /// <summary>
    /// The agents whom others must be compared with. Most hold at most one kind, and of those it is enough to take the
    /// most enviable of each kind: as its bundle is, and less one good.
    /// </summary>
    private static int[] Rivals(Economy economy, ulong[] copies)
    {
        var rivals = new List<int>();
        int[] champions = new int[2 * (economy.Kinds + 1)];
        Array.Fill(champions, -1);
        for (int agent = 0; agent < economy.Agents; agent++)
        {
            ReadOnlySpan<ulong> bundle = economy.BundleOf(copies, agent);
            int kind = bundle.IndexOfAnyExcept(0UL);

            // Whether a bundle of chores can be envied also turns on its holder's bans.
            if (bundle[(kind + 1)..].ContainsAnyExcept(0UL) || (economy.AreChores && economy.HasBan(agent)))
            {
                rivals.Add(agent);
                continue;
            }

            for (int dropped = 0; dropped < (economy.AreChores || kind < 0 ? 1 : 2); dropped++)
            {
                ref int champion = ref champions[(2 * (kind + 1)) + dropped];
                champion = champion < 0 || (kind >= 0 && Outshines(agent, champion, kind, (ulong)dropped))
                    ? agent
                    : champion;
            }
        }

        rivals.AddRange(champions.Where(champion => champion >= 0).Distinct());
        return [.. rivals];

        bool Outshines(int agent, int other, int kind, ulong dropped) =>
            Math.BigMul(copies[economy.Cell(agent, kind)] - dropped, economy.Weight(other))
                .CompareTo(Math.BigMul(copies[economy.Cell(other, kind)] - dropped, economy.Weight(agent)))
                is var order && (economy.AreChores ? order < 0 : order > 0);
    }
}
