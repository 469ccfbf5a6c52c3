using System.Globalization;
using System.Numerics;

namespace EfxPo.Testing;

/// <summary>An instance as a test holds it. Values are text: integers if all are digits alone, else doubles.</summary>
public sealed record Case(Bundle Supply, string[] First, string[] Second, ulong[]? Counts = null)
{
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

    public Agents ToAgents() => IsIntegers
        ? new Agents(Integers(First), Integers(Second), Counts)
        : new Agents(Doubles(First), Doubles(Second), Counts);

    public Allocation Solve() => Solver.Solve(ToAgents(), Supply);

    /// <summary>Each row's values, scaled to integers with the same ratio.</summary>
    public (BigInteger A, BigInteger B)[] ExactValues() => [.. First.Zip(Second, (first, second) =>
    {
        (BigInteger a, int aExponent) = ParseDecimal(first);
        (BigInteger b, int bExponent) = ParseDecimal(second);
        int unit = Math.Min(aExponent, bExponent);
        return (a * BigInteger.Pow(10, aExponent - unit), b * BigInteger.Pow(10, bExponent - unit));
    })];

    public override string ToString() =>
        $"supply {Supply}, values {string.Join(' ', First.Zip(Second).Take(100))}, counts {string.Join(' ', Counts ?? [])}";

    private static string Text(double value)
    {
        string text = value.ToString("R", CultureInfo.InvariantCulture);
        return text.All(char.IsAsciiDigit) ? text + ".0" : text;
    }
}
