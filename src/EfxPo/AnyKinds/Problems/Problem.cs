using System.Runtime.CompilerServices;

namespace EfxPo;

/// <summary>
/// What to divide, and among whom: n rows, each one agent, and k kinds. A list of n·k goes row by row. It is a view of
/// the caller's spans, which are checked when it is divided or audited.
/// </summary>
public readonly ref struct Problem
{
    /// <summary>In a list of caps: there is none here.</summary>
    public const ulong NoCap = ulong.MaxValue;

    /// <summary>Takes values as doubles. Each stands for the shortest decimal that reads back as it.</summary>
    /// <param name="supply">The copies of each kind. Its length is k.</param>
    /// <param name="values">
    /// n·k: what one copy is worth to a row, or for chores what it costs. They are finite and zero or more, and each
    /// row may use its own unit.
    /// </param>
    public Problem(ReadOnlySpan<ulong> supply, ReadOnlySpan<double> values)
    {
        Supply = supply;
        Doubles = values;
    }

    /// <summary>Takes values as integers, which stay exact up to 2^64 − 1.</summary>
    /// <param name="supply">The copies of each kind. Its length is k.</param>
    /// <param name="values">n·k: what one copy is worth to a row, or for chores what it costs.</param>
    [OverloadResolutionPriority(1)] // So that [1, 2] reads as integers.
    public Problem(ReadOnlySpan<ulong> supply, ReadOnlySpan<ulong> values)
    {
        Supply = supply;
        Integers = values;
    }

    /// <summary>n entitlements, above 0. Empty means that all are equal.</summary>
    public ReadOnlySpan<ulong> Weights { get; init; }

    /// <summary>n, or empty: the most copies that a row may get in all, or <see cref="NoCap"/>.</summary>
    public ReadOnlySpan<ulong> TotalCaps { get; init; }

    /// <summary>n·k, or empty: the most copies of one kind, or <see cref="NoCap"/>. A cap of 0 is a ban.</summary>
    public ReadOnlySpan<ulong> Caps { get; init; }

    /// <summary>n, or empty: the fewest copies that a row must get in all. A good worth 0 never fills it.</summary>
    public ReadOnlySpan<ulong> TotalMinimums { get; init; }

    /// <summary>n·k, or empty: the fewest copies of one kind. They come out of the supply.</summary>
    public ReadOnlySpan<ulong> Minimums { get; init; }

    /// <summary>n·k, or empty: each row's copies from earlier rounds, which this one evens out.</summary>
    public ReadOnlySpan<ulong> History { get; init; }

    /// <summary>Whether the copies are chores, and whether ties go by lot.</summary>
    public Rules Rules { get; init; }

    internal ReadOnlySpan<ulong> Supply { get; }

    internal ReadOnlySpan<double> Doubles { get; init; }

    internal ReadOnlySpan<ulong> Integers { get; init; }

    internal int Kinds => Supply.Length;

    internal int Cells => Doubles.Length + Integers.Length;

    internal int Rows => Cells / Kinds;
}
