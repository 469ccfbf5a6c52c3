using EfxPo.Reports.Asking;
using EfxPo.Reports.Views;
using EfxPo.Tables.Numbers;

namespace EfxPo.Reports.Facts;

/// <summary>How fair a plan is: in a few plain words, what those mean, and what envy is left.</summary>
internal sealed class Fairness(Plan plan)
{
    private const string NoWaste = "Nothing is wasted: nobody can gain unless another loses (Pareto optimal).";

    // Beyond this, a number in the headline would say more of the history than of the plan.
    private const uint MostDropsToBoast = 3;

    private readonly Question _question = plan.Question;
    private readonly Wording _words = new(plan.Question);
    private readonly Envy? _envy =
        plan.Rounds is [{ Guarantee: Guarantee.EnvyFree }] ? null : Envy.In(plan.Standing);

    /// <summary>Of a single round. Solve says no more than EFX, even where nobody envies.</summary>
    public Guarantee Guarantee => _envy is { Drops: var drops } && drops == 0 && !plan.IsSeries
        ? Guarantee.EnvyFree
        : plan.Rounds[0].Guarantee;

    public string Headline => (plan.IsSeries, Guarantee) switch
    {
        (true, _) when _envy is null || _envy.Drops > MostDropsToBoast => "Each round evens out those before it",
        (true, _) when _envy.Drops == 0 => "Over all rounds, nobody would swap",
        (true, _) => $"Over all rounds, fair to within {Wording.Count(_envy.Drops, _words.Copy)}",
        (_, Guarantee.EnvyFree) => "Nobody would swap",
        (_, Guarantee.Efx or Guarantee.Ef1) => $"Fair to within one {_words.Copy}",
        (_, Guarantee.Balanced) => $"As fair as the {(_question.HasMinimums ? "caps and minimums" : "caps")} allow",
        _ => "Nothing is wasted, but fairness is not promised",
    };

    public string Meaning =>
        string.Join(' ', new[] { plan.IsSeries ? OfSeries : OfRound, Terms, NoWaste }.OfType<string>());

    private string Whose => _question.Chores ? "their own" : "that share";

    private string OfRound => Guarantee switch
    {
        Guarantee.EnvyFree => "By their own numbers, everyone likes their share at least as much as any other "
            + "(envy-free).",
        Guarantee.Efx =>
            $"Whoever prefers another's share stops once any one {_words.Copy} is taken from {Whose} (EFX).",
        Guarantee.Ef1 =>
            $"Whoever prefers another's share stops once the right {_words.Copy} is taken from {Whose} (EF1).",
        Guarantee.Balanced => $"Envy of more than one {_words.Copy} is left only where the bounds force it (balanced).",
        _ => "The bounds are kept, but the search for a fair answer gave up, so look at the shares yourself.",
    };

    private string OfSeries => "Whoever is behind is served first, so judge the totals and not one round."
        + (plan.Rounds.Count(round => round.Guarantee == Guarantee.OptimalOnly) is > 0 and int rough
            ? $" In {Wording.Count(rough, "round")} the bounds left some envy that the method could not settle."
            : "");

    private string? Terms => Wording.List(
    [
        _question.WeighEqually ? null : "are scaled by weight",
        !_question.Chores && _question.HasCaps && _question.History is null
            ? "count only as far as one's caps allow"
            : null,
        _question.Chores && _question.HasBans ? "are compared only where no ban rules out a swap" : null,
    ]) is { Length: > 0 } terms ? $"Shares {terms}." : null;

    /// <summary>It calls envy unavoidable only where the search has shown that.</summary>
    public Fact? RemainingEnvy()
    {
        string? verdict = plan switch
        {
            { IsSeries: false, Rounds: [{ EnvyUnavoidable: true }] } =>
                "A division with no envy and no waste is not possible: all were tried.",
            { IsSeries: false, Rounds: [{ IsRanked: false, LeavesAnyoneOut: false }] } when _envy?.Drops > 0 =>
                "No division without envy or waste was found, though there may be one.",
            _ => null,
        };
        string text = string.Join(' ', new[] { _envy?.Drops > 0 ? Tell(_envy) : null, verdict }.OfType<string>());
        return text.Length == 0 ? null : new Fact(Topic.Envy, text);
    }

    private string Tell(Envy envy)
    {
        (Holding own, Holding other) = (envy.Own, envy.Other);
        var view = new Viewpoint(plan.Standing.Question, own.Row);
        ulong weight = _question.Weight(other.Row);
        (Amount mine, Amount theirs) = (view.WorthOf(own.Copies), view.WorthOf(other.Copies, weight));
        Func<Amount, string> write = Amount.Writer(mine, theirs);

        string share = plan.IsSeries ? "total" : "share";
        string who = envy.Envious == 1
            ? $"Only {_words.Agent(own.Row)}"
            : $"{envy.Envious} would rather have another's {share}. For one, {_words.Agent(own.Row)}";
        return $"{who} would rather have the {share} of {_words.Agent(other.Row)}: "
            + $"{(weight == view.Weight ? "" : "scaled by weight, ")}it "
            + (_question.Chores ? $"would cost them {write(theirs)}" : $"is worth {write(theirs)} to them")
            + $", against {write(mine)} for their own. "
            + $"Taking away {Wording.Count(envy.Drops, _words.Copy)} would end that.";
    }
}
