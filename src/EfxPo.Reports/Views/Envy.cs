using EfxPo.Reports.Asking;

namespace EfxPo.Reports.Views;

/// <summary>The envy that is left in an outcome, found by letting everyone look at every other bundle.</summary>
/// <param name="Envious">How many would rather have another's bundle.</param>
/// <param name="Drops">Dropping so many copies ends any of it.</param>
/// <param name="Own">The first who needs that many.</param>
/// <param name="Other">Whom they envy so.</param>
internal sealed record Envy(UInt128 Envious, UInt128 Drops, Holding Own, Holding Other)
{
    // A step is one kind of one pair of bundles. Each limit is about a tenth of a second.
    private const long MostCells = 50_000;
    private const long MostRoughSteps = 10_000_000;
    private const long MostExactSteps = 500_000;
    private const int StepsOfPair = 8;

    /// <summary>Null if the table is too large to look.</summary>
    /// <param name="outcome">Who holds what.</param>
    /// <param name="viewOf">How each row judges.</param>
    public static Envy? In(Outcome outcome, Func<int, Viewpoint> viewOf)
    {
        int kinds = outcome.Question.Kinds.Length;
        long cells = (long)outcome.Question.Rows * kinds, steps = 0;

        // Solve is chosen for its speed.
        long most = outcome.IsRanked ? MostRoughSteps / 10 : MostRoughSteps;
        long StepsFor(Holding[] bundles) => (long)outcome.Question.Rows * bundles.Length * (StepsOfPair + kinds);
        if (cells > MostCells || outcome.Distinct() is var others && StepsFor(others) > most)
        {
            return null;
        }

        var envy = new Envy(0, 0, default, default);
        foreach (Holding own in outcome.Holdings.Where(holding => holding.Count > 0))
        {
            Viewpoint view = viewOf(own.Row);
            bool isEnvious = false;

            // Once a row is counted, only envy beyond the worst so far is news.
            foreach (Holding other in others.Where(other => view.MayEnvy(own, other, isEnvious ? envy.Drops : 0)))
            {
                if ((steps += kinds) > MostExactSteps)
                {
                    return null;
                }

                UInt128 drops = view.DropsNeeded(own, other);
                isEnvious |= drops > 0;
                envy = drops > envy.Drops ? new Envy(envy.Envious, drops, own, other) : envy;
            }

            envy = isEnvious ? envy with { Envious = envy.Envious + own.Count } : envy;
        }

        return envy;
    }
}
