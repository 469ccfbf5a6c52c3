using EfxPo.Reports.Asking;
using EfxPo.Reports.Auditing;
using EfxPo.Reports.Views;
using EfxPo.Tables;

namespace EfxPo.Reports;

/// <summary>What an audit found, round by round, ready to draw or to serialize.</summary>
internal sealed record AuditReport(RoundAudit[] Rounds)
{
    private const int MostRoundsNamed = 3;

    internal enum Decision
    {
        Accepted,
        Rejected,
        Undecided,
    }

    public Decision Verdict => With(AuditLine.Answer.No).Any() ? Decision.Rejected
        : With(AuditLine.Answer.Unknown).Any() ? Decision.Undecided
        : Decision.Accepted;

    public string Headline => Verdict switch
    {
        Decision.Accepted when Rounds is [var only] => $"Accepted: the allocation is {Wording.List(Names(only))}.",
        Decision.Accepted => $"Accepted: each of the {Rounds.Length} rounds is {Wording.List(Names(Rounds[^1]))}"
            + string.Concat(Names(Rounds[0]).Except(Names(Rounds[^1])).Select(name => $", and the first is {name}"))
            + ".",
        Decision.Rejected => $"Rejected: {Faults(AuditLine.Answer.No, "is not", " and not ")}.",
        _ => $"Undecided: {Faults(AuditLine.Answer.Unknown, "may or may not be", " or ")}.",
    } + (HasHistory ? " Its fairness is not judged, since a history makes it uneven on purpose." : "");

    private bool HasHistory { get; init; }

    /// <param name="question">What was to be divided.</param>
    /// <param name="rounds">Anyone's answer.</param>
    /// <param name="asSolve">Whether to require what Solve promises, of one round, and not what Divide does.</param>
    /// <param name="service">Who audits.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static async Task<AuditReport> OfAsync(
        Question question, Round[] rounds, bool asSolve, IService service, CancellationToken cancellation)
    {
        int kinds = question.Kinds.Length;
        if (asSolve)
        {
            Round only = rounds.Single();
            IEnumerable<Holding> holdings = Enumerable.Range(0, only.Copies.Length / kinds).Select(at =>
                new Holding(only.Rows?[at] ?? at, new(only.Copies, at * kinds, kinds), only.Counts?[at] ?? 1));
            return new AuditReport([await RoundAudit.AsSolveAsync(question, holdings, service, cancellation)]);
        }

        return await AsDivideAsync(
            question,
            rounds.Select(round => (round.Number, new Outcome(question, round.Copies, new ulong[kinds]))),
            service,
            cancellation);
    }

    /// <summary>Audits our own answer.</summary>
    public static async Task<AuditReport> OfAsync(Plan plan, IService service, CancellationToken cancellation) =>
        plan.Total.IsRanked
            ? new([await RoundAudit.AsSolveAsync(plan.Question, plan.Total.Holdings, service, cancellation)])
            : await AsDivideAsync(
                plan.Question,
                plan.Rounds.Select((round, at) => (plan.Question.Rounds is null ? (ulong?)null : (ulong)at + 1, round)),
                service,
                cancellation);

    /// <summary>Whether it fails only where Solve promises more than Divide does.</summary>
    public bool LacksOnlyEfx() => Rounds is [var only] && Names(only, AuditLine.Answer.No).SequenceEqual(["EFX"])
        && only.Others.Any(line => line is { Name: "EF1", Verdict: AuditLine.Answer.Yes });

    private static async Task<AuditReport> AsDivideAsync(
        Question question,
        IEnumerable<(ulong? Number, Outcome Outcome)> rounds,
        IService service,
        CancellationToken cancellation)
    {
        List<RoundAudit> audits = [];
        bool hasHistory = question.History is not null;
        foreach ((ulong? number, Outcome outcome) in rounds)
        {
            audits.Add(await RoundAudit.AsDivideAsync(outcome, number, hasHistory, service, cancellation));
            hasHistory = hasHistory || outcome.Holdings.Any(holding => !holding.IsEmpty);
        }

        return new AuditReport([.. audits]) { HasHistory = question.History is not null };
    }

    private static IEnumerable<string> Names(RoundAudit round, AuditLine.Answer answer = AuditLine.Answer.Yes) =>
        round.Required.Where(line => line.Verdict == answer).Select(line => line.Name);

    private IEnumerable<RoundAudit> With(AuditLine.Answer answer) => Rounds.Where(round => Names(round, answer).Any());

    private string Faults(AuditLine.Answer answer, string verb, string separator) =>
        string.Join("; ", With(answer).Take(MostRoundsNamed).Select(round =>
            $"{(round.Number is { } number ? $"round {number}" : "the allocation")} {verb} "
            + string.Join(separator, Names(round, answer))))
        + (With(answer).Count() - MostRoundsNamed is > 0 and int more ? $"; and so on for {more} more" : "");
}
