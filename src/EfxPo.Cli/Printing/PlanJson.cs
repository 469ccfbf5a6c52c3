using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Unicode;
using EfxPo.Cli.Terminals;
using EfxPo.Reports.Asking;

namespace EfxPo.Cli.Printing;

/// <summary>A plan as one JSON object, in the shape that docs/tool.md gives for each command.</summary>
internal static partial class PlanJson
{
    // The strongest first.
    private static readonly (Guarantee Guarantee, string Name)[] Guarantees =
    [
        (Guarantee.EnvyFree, "envy-free"),
        (Guarantee.Efx, "EFX"),
        (Guarantee.Ef1, "EF1"),
        (Guarantee.Balanced, "balanced"),
        (Guarantee.OptimalOnly, "optimal-only"),
    ];

    private static readonly Shapes Context = new(new JsonSerializerOptions
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    });

    public static void Write(Plan plan, Terminal terminal)
    {
        object answer = plan.Total.IsRanked ? OfSolve(plan.Total) : OfDivide(plan);
        JsonSerializer.Serialize(terminal.Output.BaseStream, answer, answer.GetType(), Context);
        terminal.Output.WriteLine();
    }

    private static Divided OfDivide(Plan plan)
    {
        Question question = plan.Question;
        IEnumerable<Agent> agents =
            from round in plan.Rounds.Index()
            from holding in round.Item.Holdings
            let number = question.Rounds is null ? (int?)null : round.Index + 1
            select new Agent(number, question.Table.Names[holding.Row], holding.Copies);
        string weakest = Guarantees.Last(each => plan.Rounds.Any(round => round.Guarantee == each.Guarantee)).Name;
        return new Divided(question.Kinds, question.Supply, agents, plan.Total.LeftOver, weakest);
    }

    private static Solved OfSolve(Outcome outcome)
    {
        Question question = outcome.Question;
        Part PartOf(Holding holding, string? name = null) => new(
            name,
            holding.Copies[0],
            holding.Copies[1],
            holding.Count,
            name is null || !question.HasCaps ? null : question.IsAtCap(holding)
                || (holding.Count > 0 && (question.IsBanned(holding.Row, 0) || question.IsBanned(holding.Row, 1))));

        bool hasRules = !question.IsPlain;
        return new Solved(
            new(question.Kinds[0], question.Kinds[1]),
            new(question.Supply[0], question.Supply[1]),
            hasRules ? question.Chores : null,
            hasRules ? Guarantees.Single(each => each.Guarantee == outcome.Guarantee).Name : null,
            hasRules ? new(outcome.LeftOver[0], outcome.LeftOver[1]) : null,
            outcome.Holdings.Select(holding => PartOf(holding, question.Table.Names[holding.Row])),
            outcome.Segments.Select(segment => PartOf(segment)));
    }

    private sealed record Divided(
        string[] Kinds, ulong[] Supply, IEnumerable<Agent> Agents, ulong[] LeftOver, string Guarantee);

    private readonly record struct Agent(int? Round, string Name, ReadOnlyMemory<ulong> Copies);

    private sealed record Solved(
        Pair<string> Goods,
        Pair<ulong> Supply,
        bool? Chores,
        string? Guarantee,
        Pair<ulong>? LeftOver,
        IEnumerable<Part> Agents,
        IEnumerable<Part> Segments);

    private sealed record Pair<T>(T First, T Second);

    private readonly record struct Part(string? Name, ulong First, ulong Second, ulong Count, bool? AtCap);

    [JsonSerializable(typeof(Divided))]
    [JsonSerializable(typeof(Solved))]
    private sealed partial class Shapes : JsonSerializerContext;
}
