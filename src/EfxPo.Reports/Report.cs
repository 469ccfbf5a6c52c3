using EfxPo.Reports.Asking;
using EfxPo.Reports.Facts;
using EfxPo.Reports.Views;
using EfxPo.Tables.Numbers;

namespace EfxPo.Reports;

/// <summary>
/// All that people are told of a plan, ready to draw or to serialize. Each part is worked out when it is read, so that
/// an edge pays only for what it shows. Not thread-safe.
/// </summary>
internal sealed class Report
{
    private readonly Plan _plan;
    private readonly Lazy<Fairness> _fairness;
    private readonly Lazy<int[]> _waiting;
    private readonly Lazy<Fact[]> _warnings;

    private Report(Plan plan, CancellationToken cancellation)
    {
        _plan = plan;
        _fairness = new(() => new Fairness(plan));
        _waiting = new(() => Draw.Waiting(plan));
        _warnings = new(() => [.. Warnings.Of(plan, cancellation)]);
    }

    /// <summary>Such as "Nobody would swap".</summary>
    public string Headline => _fairness.Value.Headline;

    /// <summary>The terms on which the headline holds, to be told with it. It may be empty.</summary>
    public string Caveat => _fairness.Value.Caveat;

    /// <summary>What the headline means, with the name that the literature has for it.</summary>
    public string Meaning => _fairness.Value.Meaning;

    public string NameHeading => Question.Table.NameHeading;

    public string[] Kinds => Question.Kinds;

    public bool Chores => Question.Chores;

    /// <summary>Of <see cref="Line.Worth"/> and <see cref="Line.Due"/>.</summary>
    public string[] FigureHeadings =>
        [Chores ? "cost to them" : "worth to them", Question.WeighEqually ? "if split evenly" : "if split by weight"];

    /// <summary>Of one round.</summary>
    public ulong[] Supply => Question.Supply;

    /// <summary>Of all rounds together.</summary>
    public ulong[] LeftOver => _plan.Total.LeftOver;

    /// <summary>In the order in which to tell them. The warnings come last.</summary>
    public IEnumerable<Fact> Facts => new[]
    {
        _fairness.Value.RemainingEnvy(),
        Prices.Of(_plan),
        Tally.GivenOut(_plan),
        Tally.LeftOver(_plan),
        Tally.AtCap(_plan),
        Tally.AtMinimum(_plan),
        Draw.Lottery(Question),
        Draw.WaitingList(Question, _waiting.Value),
    }.OfType<Fact>().Concat(_warnings.Value);

    /// <summary>What each row gets in all rounds together, history aside. A cohort may have several.</summary>
    public IEnumerable<Line> Lines => _plan.Total.Holdings.Select(holding => new Line(_plan, holding));

    /// <summary>Empty unless there is a history, or rounds were asked for.</summary>
    public IEnumerable<Round> Rounds => Question is { Rounds: null, History: null } ? [] : _plan.Rounds.Zip(
        _plan.RunningTotals(),
        (round, totals) => round.Holdings.Zip(
            totals.Holdings,
            (now, total) => new RoundLine(now.Row, Question.Table.Names[now.Row], now.Copies, total.Copies)))
        .Select((lines, at) => new Round(at + 1, _plan.Rounds[at].LeftOver, lines));

    /// <summary>Under a lottery, those who got nothing, the next to be served first.</summary>
    public IEnumerable<string> WaitingList => _waiting.Value.Select(row => Question.Table.Names[row]);

    private Question Question => _plan.Question;

    public static Report Of(Plan plan, CancellationToken cancellation = default) => new(plan, cancellation);

    /// <summary>The last of the <see cref="Facts"/>, for an edge that shows no others.</summary>
    public Fact[] WarningsAlone() => _warnings.Value;

    /// <param name="Number">From 1.</param>
    /// <param name="LeftOver">In this round.</param>
    /// <param name="Lines">One for each row.</param>
    internal sealed record Round(int Number, ulong[] LeftOver, IEnumerable<RoundLine> Lines);

    /// <param name="Row">From 0.</param>
    /// <param name="Name">As the table has it.</param>
    /// <param name="Copies">In this round.</param>
    /// <param name="Totals">Up to and with this round, history included.</param>
    internal sealed record RoundLine(int Row, string Name, IReadOnlyList<ulong> Copies, IReadOnlyList<ulong> Totals);

    /// <summary>One share.</summary>
    internal sealed class Line(Plan plan, Holding holding)
    {
        public int Row => holding.Row;

        /// <summary>As the table has it.</summary>
        public string Name => Question.Table.Names[Row];

        public IReadOnlyList<ulong> Copies => holding.Copies;

        /// <summary>How many of a cohort get this, or else 1.</summary>
        public ulong Count => holding.Count;

        /// <summary>To its holder, or its cost to them, in the table's own unit.</summary>
        public string Worth => Amount.Writer()(Own);

        /// <summary>The same for their part, by weight, of every kind. Empty if a ban leaves it no cost.</summary>
        public string Due
        {
            get
            {
                const int Digits = 3;
                Amount due = new Viewpoint(Question, Row)
                    .WorthOf(Question.Supply, Question.AllWeight, plan.Rounds.Length);
                return Question.Chores && Question.EachKind.Any(kind => Question.IsBanned(Row, kind))
                    ? ""
                    : Amount.Writer(Digits, due, Own)(due);
            }
        }

        public string[] Marks => (Question.IsAtCap(holding), Question.IsAtMinimum(holding)) switch
        {
            _ when plan.Rounds.Length > 1 => [],
            (true, true) => ["at a cap", "at a minimum"],
            (true, false) => ["at a cap"],
            (false, true) => ["at a minimum"],
            _ => [],
        };

        private Question Question => plan.Question;

        private Amount Own => new Viewpoint(plan.Total.Question, Row).WorthOf(holding.Copies);
    }
}
