using EfxPo.Reports.Asking;

namespace EfxPo.Reports.Views;

/// <summary>The envy that is left in an outcome, found by letting everyone look at every other bundle.</summary>
/// <param name="Envious">How many would rather have another's bundle.</param>
/// <param name="Drops">Dropping so many copies ends any of it.</param>
/// <param name="Own">The first who needs that many.</param>
/// <param name="Other">Whom they envy so.</param>
internal sealed record Envy(UInt128 Envious, UInt128 Drops, Holding Own, Holding Other)
{
    // Rows times distinct bundles times kinds: about a tenth of a second.
    private const long MostSteps = 500_000;

    /// <summary>Null if the table is too large to look.</summary>
    public static Envy? In(Outcome outcome)
    {
        Question question = outcome.Question;
        long cells = (long)question.Rows * question.Kinds.Length;
        if (cells > MostSteps / 10 || outcome.Distinct() is var others && cells * others.Length > MostSteps)
        {
            return null;
        }

        var envy = new Envy(0, 0, default, default);
        foreach (Holding own in outcome.Holdings.Where(holding => holding.Count > 0))
        {
            var view = new Viewpoint(question, own.Row);
            (Holding other, UInt128 drops) =
                others.Select(other => (other, Drops: view.DropsNeeded(own, other))).MaxBy(pair => pair.Drops);
            UInt128 envious = envy.Envious + (drops > 0 ? own.Count : 0);
            envy = drops > envy.Drops ? new Envy(envious, drops, own, other) : envy with { Envious = envious };
        }

        return envy;
    }
}
