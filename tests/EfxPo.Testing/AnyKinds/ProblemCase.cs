using System.Globalization;
using System.Numerics;

namespace EfxPo.Testing;

/// <summary>A problem as a test holds it. Lists of n·k go row by row. The values are doubles if there are no integers.</summary>
public sealed record ProblemCase(ulong[] Supply, ulong[] Integers)
{
    public double[] Doubles { get; init; } = [];

    public ulong[]? Weights { get; init; }

    public ulong[]? TotalCaps { get; init; }

    public ulong[]? Caps { get; init; }

    public ulong[]? TotalMinimums { get; init; }

    public ulong[]? Minimums { get; init; }

    public ulong[]? History { get; init; }

    public Rules Rules { get; init; }

    public int Kinds => Supply.Length;

    public int Cells => Integers.Length + Doubles.Length;

    public int Rows => Cells / Kinds;

    public bool AreChores => Rules.Chores;

    public bool HasHistory => History?.Any(copies => copies > 0) == true;

    public Problem ToProblem() => (Integers.Length > 0 ? new Problem(Supply, Integers) : new Problem(Supply, Doubles)) with
    {
        Weights = Weights,
        TotalCaps = TotalCaps,
        Caps = Caps,
        TotalMinimums = TotalMinimums,
        Minimums = Minimums,
        History = History,
        Rules = Rules,
    };

    public Division Divide() => Divider.Divide(ToProblem());

    public ProblemAudit Audit(IEnumerable<ulong> copies) => Verifier.Audit(ToProblem(), [.. copies]);

    /// <summary>The same with its bans, and no other cap or minimum.</summary>
    public ProblemCase WithBansOnly() => this with
    {
        Caps = Caps is null ? null : [.. Caps.Select(cap => cap == 0 ? 0 : Problem.NoCap)],
        TotalCaps = null,
        TotalMinimums = null,
        Minimums = null,
    };

    public BigInteger Weight(int row) => Weights?[row] ?? 1;

    /// <summary>Null is no cap.</summary>
    public BigInteger? Cap(int row, int kind) => Caps?[(row * Kinds) + kind] is { } cap and not Problem.NoCap ? cap : null;

    public BigInteger? TotalCap(int row) => TotalCaps?[row] is { } cap and not Problem.NoCap ? cap : null;

    public BigInteger Minimum(int row, int kind) => Minimums?[(row * Kinds) + kind] ?? 0;

    public BigInteger TotalMinimum(int row) => TotalMinimums?[row] ?? 0;

    public bool IsBanned(int row, int kind) => Cap(row, kind) == 0;

    /// <summary>A row's values in its own numbers: whole numbers, times 10^Exponent. A banned good is worth 0.</summary>
    public (BigInteger[] Whole, int Exponent) ExactRow(int row)
    {
        (BigInteger Digits, int Exponent)[] decimals = [.. Enumerable.Range(row * Kinds, Kinds).Select(cell => Integers.Length > 0
            ? (Integers[cell], 0)
            : Case.ParseDecimal(Doubles[cell].ToString("R", CultureInfo.InvariantCulture)))];
        int unit = decimals.Min(value => value.Exponent);
        return ([.. decimals.Select((value, kind) => !AreChores && IsBanned(row, kind) ? 0 : value.Digits * BigInteger.Pow(10, value.Exponent - unit))], unit);
    }

    /// <summary>C# that builds the case, to paste into a test.</summary>
    public override string ToString() =>
        $"new ProblemCase({Show(Supply)}, {Show(Integers)}) {{ {Show(nameof(Doubles), Doubles.Length > 0 ? Doubles : null)}"
        + $"{Show(nameof(Weights), Weights)}{Show(nameof(TotalCaps), TotalCaps)}{Show(nameof(Caps), Caps)}"
        + $"{Show(nameof(TotalMinimums), TotalMinimums)}{Show(nameof(Minimums), Minimums)}{Show(nameof(History), History)}"
        + $"Rules = new() {{ Chores = {(AreChores ? "true" : "false")}, Lottery = {Rules.Lottery} }} }}";

    private static string Show<T>(string name, T[]? list) => list is null ? "" : $"{name} = {Show(list)}, ";

    private static string Show<T>(T[] list) =>
        $"[{string.Join(", ", list.Take(400).Select(entry => entry is Problem.NoCap ? "ulong.MaxValue" : Convert.ToString(entry, CultureInfo.InvariantCulture)))}]";
}
