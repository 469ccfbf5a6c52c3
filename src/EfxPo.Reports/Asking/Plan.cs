using EfxPo.Tables.Remarks;

namespace EfxPo.Reports.Asking;

/// <summary>The answer to a question: one round, or several that each even out those before.</summary>
internal sealed class Plan
{
    private Plan(Question question, Outcome[] rounds)
    {
        (Question, Rounds) = (question, rounds);
        ulong[] left = new ulong[question.Kinds.Length];
        Array.ForEach(rounds, round => Add(question, left, round.LeftOver));
        Question inAll = question with { CapRounds = (ulong)rounds.Length };
        Total = rounds is [var only] ? only : new Outcome(inAll, rounds.Aggregate((ulong[]?)null, With)!, left);
        Standing = question.History is null
            ? Total
            : new Outcome(question with { CapRounds = Problem.NoCap }, With(question.History, Total), left);
    }

    public Question Question { get; }

    public Outcome[] Rounds { get; }

    /// <summary>Whether fairness is to be judged by the totals.</summary>
    public bool IsSeries => Rounds.Length > 1 || Question.History is not null;

    /// <summary>All rounds together.</summary>
    public Outcome Total { get; }

    /// <summary>The same with the history.</summary>
    public Outcome Standing { get; }

    /// <summary>Each round is what the same question would get with those before it as its history.</summary>
    /// <param name="question">What to divide.</param>
    /// <param name="service">Who answers.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="onRound">Told of each round as it begins, from 1.</param>
    public static async Task<Plan> DivideAsync(
        Question question, IService service, CancellationToken cancellation, Action<int>? onRound = null)
    {
        var request = new V1.DivideRequest { Problem = Messages.Problem(question) };
        var rounds = new Outcome[question.Rounds ?? 1];
        ulong[]? history = question.History;
        for (int at = 0; at < rounds.Length; at++)
        {
            onRound?.Invoke(at + 1);
            if (at > 0)
            {
                request.Problem.History.Clear();
                request.Problem.History.Add(history = With(history, rounds[at - 1]));
            }

            V1.DivideResponse response = await service.DivideAsync(request, cancellation).OrRefuse(question.Table);
            rounds[at] = new Outcome(question, response.Division);
        }

        return new Plan(question, rounds);
    }

    /// <summary>By the door for two kinds, which knows no history.</summary>
    public static async Task<Plan> SolveAsync(Question question, IService service, CancellationToken cancellation)
    {
        SegmentList segments = await service
            .SolveAsync(new V1.SolveRequest { Instance = Messages.Instance(question) }, question.Rows, cancellation)
            .OrRefuse(question.Table);
        return new Plan(question, [new Outcome(question, segments)]);
    }

    /// <summary>After each round, history included.</summary>
    public IEnumerable<Outcome> RunningTotals()
    {
        ulong[]? totals = Question.History;
        foreach (Outcome round in Rounds)
        {
            yield return new Outcome(Question, totals = With(totals, round), round.LeftOver);
        }
    }

    private static ulong[] With(ulong[]? before, Outcome round)
    {
        int kinds = round.LeftOver.Length;
        ulong[] totals = before is null ? new ulong[round.Question.Rows * kinds] : [.. before];
        foreach (Holding holding in round.Holdings)
        {
            Add(round.Question, totals.AsSpan(holding.Row * kinds, kinds), holding.Copies);
        }

        return totals;
    }

    private static void Add(Question question, Span<ulong> totals, ReadOnlySpan<ulong> copies)
    {
        for (int kind = 0; kind < copies.Length; kind++)
        {
            totals[kind] += copies[kind] <= ulong.MaxValue - totals[kind] ? copies[kind] : throw new TableException(
                new Place(question.Table.Source),
                $"over all rounds the copies of {UserText.Quote(question.Kinds[kind])} pass {ulong.MaxValue}",
                WayOut.Mend("count them in larger units"));
        }
    }
}
