using System.Globalization;
using System.Numerics;

namespace EfxPo.Testing;

/// <summary>An instance as a test holds it. Values are text: integers if all are digits alone, else doubles.</summary>
public sealed record Case(Bundle Supply, string[] First, string[] Second, ulong[]? Counts = null)
{
    public ulong[]? Weights { get; init; }

    public ulong[]? FirstCaps { get; init; }

    public ulong[]? SecondCaps { get; init; }

    public ulong[]? TotalCaps { get; init; }

    public Rules Rules { get; init; }

    public int Rows => First.Length;

    public bool IsIntegers => First.Concat(Second).All(value => value.All(char.IsAsciiDigit));

    public static Case Of(Bundle supply, IEnumerable<(ulong A, ulong B)> rows) =>
        new(supply, [.. rows.Select(row => $"{row.A}")], [.. rows.Select(row => $"{row.B}")]);

    public static Case Of(Bundle supply, IEnumerable<(double A, double B)> rows) =>
        new(supply, [.. rows.Select(row => Text(row.A))], [.. rows.Select(row => Text(row.B))]);

    public static ulong[] Integers(string[] column) => [.. column.Select(v => ulong.Parse(v, CultureInfo.InvariantCulture))];

    public static double[] Doubles(string[] column) => [.. column.Select(v => double.Parse(v, CultureInfo.InvariantCulture))];

    /// <summary>A decimal's text as digits · 10^exponent.</summary>
    public static (BigInteger Digits, int Exponent) ParseDecimal(string text)
    {
        string[] parts = text.ToUpperInvariant().Split('E');
        int point = parts[0].IndexOf('.', StringComparison.Ordinal);
        int exponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        var digits = BigInteger.Parse(parts[0].Replace(".", "", StringComparison.Ordinal), CultureInfo.InvariantCulture);
        return (digits, exponent - (point < 0 ? 0 : parts[0].Length - point - 1));
    }

    public Agents ToAgents() =>
        (IsIntegers ? new Agents(Integers(First), Integers(Second), Counts) : new Agents(Doubles(First), Doubles(Second), Counts))
        with
        { Weights = Weights, FirstCaps = FirstCaps, SecondCaps = SecondCaps, TotalCaps = TotalCaps };

    public Allocation Solve() => Solver.Solve(ToAgents(), Supply, Rules);

    /// <summary>The table of these rows, in this order, with one agent in each.</summary>
    public Case Pick(int[] rows)
    {
        ulong[]? Of(ulong[]? column) => column is null ? null : [.. rows.Select(row => column[row])];
        return new Case(Supply, [.. rows.Select(row => First[row])], [.. rows.Select(row => Second[row])])
        {
            Weights = Of(Weights),
            FirstCaps = Of(FirstCaps),
            SecondCaps = Of(SecondCaps),
            TotalCaps = Of(TotalCaps),
            Rules = Rules,
        };
    }

    /// <summary>Each row's values, scaled to integers with the same ratio.</summary>
    public (BigInteger A, BigInteger B)[] ExactValues() => [.. First.Zip(Second, (first, second) =>
    {
        (BigInteger a, int aExponent) = ParseDecimal(first);
        (BigInteger b, int bExponent) = ParseDecimal(second);
        int unit = Math.Min(aExponent, bExponent);
        return (a * BigInteger.Pow(10, aExponent - unit), b * BigInteger.Pow(10, bExponent - unit));
    })];

    public override string ToString() =>
        $"supply {Supply}, values {string.Join(' ', First.Zip(Second).Take(100))}, counts {string.Join(' ', Counts ?? [])}"
        + $"{Show("weights", Weights)}{Show("first caps", FirstCaps)}{Show("second caps", SecondCaps)}{Show("total caps", TotalCaps)}, {Rules}";

    private static string Show(string name, ulong[]? column) =>
        column is null ? "" : $", {name} {string.Join(' ', column.Take(100).Select(value => value == Agents.NoCap ? "max" : $"{value}"))}";

    private static string Text(double value)
    {
        string text = value.ToString("R", CultureInfo.InvariantCulture);
        return text.All(char.IsAsciiDigit) ? text + ".0" : text;
    }
}
