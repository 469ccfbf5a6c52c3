using EfxPo.Reports.Asking;
using EfxPo.Reports.Views;
using EfxPo.Tables.Numbers;

namespace EfxPo.Reports.Facts;

/// <summary>How fair a plan is: in a few plain words, what those mean, and what envy is left.</summary>
internal sealed class Fairness
{
    // Beyond this, a number in the headline would say more of the history than of the plan.
    private const uint MostDropsToBoast = 3;

    private readonly Plan _plan;
    private readonly Question _question;
    private readonly Wording _words;
    private readonly Envy? _envy;

    // The bounds that excuse more envy than is left, or for all we know may, and that envy.
    private readonly string? _excuse;
    private readonly Envy? _excused;

    public Fairness(Plan plan)
    {
        (_plan, _question, _words) = (plan, plan.Standing.Question, new Wording(plan.Standing.Question));
        _envy = plan.Rounds is [{ Guarantee: Guarantee.EnvyFree }]
            ? new Envy(0, 0, default, default)
            : Envy.In(plan.Standing, row => new Viewpoint(_question, row));
        if (_words.Excuse is { } excuse)
        {
            Envy? unbounded = Envy.In(plan.Standing, row => Viewpoint.Unbounded(_question, row));
            (_excuse, _excused) = unbounded?.Drops <= _envy?.Drops ? (null, null) : (excuse, unbounded);
        }
    }

    /// <summary>Of a single round. Solve says no more than EFX, even where nobody envies.</summary>
    public Guarantee Guarantee => _envy?.Drops == 0 && !_plan.IsSeries ? Guarantee.EnvyFree : _plan.Rounds[0].Guarantee;

    public string Headline => Wording.Sentence((_plan.IsSeries, Guarantee) switch
    {
        (true, _) when _envy is null || _envy.Drops > MostDropsToBoast => "each round evens out what it can",
        (true, _) => $"over all rounds, {Within(_envy.Drops)}",
        (_, Guarantee.EnvyFree) => Within(0),
        (_, Guarantee.Efx or Guarantee.Ef1) => Within(1),
        (_, Guarantee.Balanced) => $"as fair as the {Bounds} allow",
        _ => "nothing is wasted, but fairness is not promised",
    });

    /// <summary>Without this, someone who set their share beside another's could find the headline false.</summary>
    public string Caveat => Sentences(
        _question.WeighEqually ? null : "Shares are scaled by weight.",
        _excuse is null || _envy?.Drops == 0 ? null : $"The {_excuse} rule out some swaps.");

    public string Meaning => Sentences(_plan.IsSeries ? OfSeries : OfRound, Terms, NoWaste);

    // Totals may be bettered a little by a trade that spans rounds.
    private string NoWaste => (_plan.IsSeries ? "No round wastes anything: within it," : "Nothing is wasted:")
        + " nobody can gain unless another loses (Pareto optimal).";

    private string Whose => _question.Chores ? "their own" : "that share";

    private string Share => _plan.IsSeries ? "total" : "share";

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
        + (_plan.Rounds.Count(round => round.Guarantee == Guarantee.OptimalOnly) is > 0 and int rough
            ? $" In {Wording.Count(rough, "round")} the method left some envy unsettled, so check the totals."
            : "");

    private string Bounds => Wording.List(
    [
        _question.HasRealCaps ? "caps" : null,
        _question.HasBans ? "bans" : null,
        _question.HasMinimums ? "minimums" : null,
    ]) is { Length: > 0 } bounds ? bounds : "bounds";

    private string? Terms => _words.Excuse is null ? null
        : _question.Chores ? "Shares are compared only where no ban rules out a swap."
        : "Shares count only as far as one's caps allow.";

    /// <summary>It calls envy unavoidable only where the search has shown that.</summary>
    public Fact? RemainingEnvy()
    {
        string?[] parts =
        [
            _envy is null ? "The table is too large to count who would rather have another's share."
                : _envy.Drops == 0 ? null
                : (_envy.Envious == 1 ? "Only" : $"{_envy.Envious} would rather have another's {Share}. For one,")
                    + $" {Tell(_envy, new Viewpoint(_question, _envy.Own.Row))}"
                    + $" Taking away {Wording.Count(_envy.Drops, _words.Copy)} would end that.",
            _plan switch
            {
                { IsSeries: false, Rounds: [{ EnvyUnavoidable: true }] } =>
                    "A division with no envy and no waste is not possible: all were tried.",
                { IsSeries: false, Rounds: [{ IsRanked: false, LeavesAnyoneOut: false }] } when _envy?.Drops > 0 =>
                    "No division with no envy and no waste was found, though there may be one.",
                _ => null,
            },
            _excused is not { Drops: var drops } || drops == 0
                ? null
                : $"But for the {_excuse}, {Tell(_excused, Viewpoint.Unbounded(_question, _excused.Own.Row))}",
        ];
        return Sentences(parts) is { Length: > 0 } text ? new Fact(Topic.Envy, text) : null;
    }

    private static string Sentences(params string?[] parts) => string.Join(' ', parts.OfType<string>());

    private string Within(UInt128 drops) =>
        drops == 0 ? Wording.NoEnvy(_excuse) : $"fair to within {Wording.Count(drops, _words.Copy)}";

    private string Tell(Envy envy, Viewpoint view)
    {
        (Holding own, Holding other) = (envy.Own, envy.Other);
        ulong weight = _question.Weight(other.Row);
        (Amount mine, Amount theirs) = (view.WorthOf(own.Copies), view.WorthOf(other.Copies, weight));
        Func<Amount, string> write = Amount.Writer(mine, theirs);
        return $"{_words.Agent(own.Row)} would rather have the {Share} of {_words.Agent(other.Row)}: "
            + $"{(weight == view.Weight ? "" : "scaled by weight, ")}it "
            + (_question.Chores ? $"would cost them {write(theirs)}" : $"is worth {write(theirs)} to them")
            + $", against {write(mine)} for their own.";
    }
}
