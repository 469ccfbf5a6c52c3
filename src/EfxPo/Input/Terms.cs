namespace EfxPo.Input;

/// <summary>The terms on which each row takes part: its weight and its caps. Any of the lists may be empty.</summary>
internal readonly ref struct Terms
{
    public ReadOnlySpan<ulong> Weights { get; init; }

    public ReadOnlySpan<ulong> FirstCaps { get; init; }

    public ReadOnlySpan<ulong> SecondCaps { get; init; }

    public ReadOnlySpan<ulong> TotalCaps { get; init; }

    /// <summary>Whether there is any list, even one that changes nothing.</summary>
    public bool AreGiven => !Weights.IsEmpty || HasCaps;

    public bool HasCaps => (FirstCaps.Length | SecondCaps.Length | TotalCaps.Length) != 0;

    public ulong WeightOf(int row) => Weights.IsEmpty ? 1 : Weights[row];

    public Caps CapsOf(int row) => new(CapOf(FirstCaps, row), CapOf(SecondCaps, row), CapOf(TotalCaps, row));

    /// <summary>Whether all agents have the same weight. Rows whose count is 0 have no say.</summary>
    public bool WeighEqually(ReadOnlySpan<ulong> counts)
    {
        for (int row = 0, first = Math.Max(counts.IndexOfAnyExcept(0UL), 0); row < Weights.Length; row++)
        {
            if (Weights[row] != Weights[first] && (counts.IsEmpty || counts[row] > 0))
            {
                return false;
            }
        }

        return true;
    }

    private static ulong CapOf(ReadOnlySpan<ulong> caps, int row) => caps.IsEmpty ? Agents.NoCap : caps[row];
}

/// <summary>The most that one agent can use of each good and of both. Each may be <see cref="Agents.NoCap"/>.</summary>
internal readonly record struct Caps(ulong First, ulong Second, ulong Total)
{
    /// <summary>No cap is no number at all: a bundle's copies can add up to more than 2^64 − 1.</summary>
    public bool Allow(Bundle bundle) => bundle.First <= First && bundle.Second <= Second
        && (Total == Agents.NoCap || (bundle.First <= Total && bundle.Second <= Total - bundle.First));
}
