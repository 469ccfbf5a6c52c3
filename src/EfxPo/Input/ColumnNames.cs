namespace EfxPo.Input;

/// <summary>What the caller calls its lists and rules, so that one set of messages serves every edge.</summary>
internal sealed record ColumnNames(string First, string Second, string Counts)
{
    public static readonly ColumnNames Parameters = new("first", "second", "counts");

    public string Weights { get; init; } = nameof(Agents.Weights);

    public string FirstCaps { get; init; } = nameof(Agents.FirstCaps);

    public string SecondCaps { get; init; } = nameof(Agents.SecondCaps);

    public string TotalCaps { get; init; } = nameof(Agents.TotalCaps);

    public string Chores { get; init; } = $"rules.{nameof(Rules.Chores)}";

    public string Lottery { get; init; } = $"rules.{nameof(Rules.Lottery)}";
}
