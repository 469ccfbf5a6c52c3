using System.Globalization;

namespace EfxPo.AnyKinds.Problems;

/// <summary>
/// What makes a problem valid. Each rule gives a message for its first offender, or null. Lists have the contract's
/// names, and places read "row 3" and "kind 0", where an edge may put its own labels.
/// </summary>
internal static class ProblemRules
{
    public static string? FindFault(in Problem problem) =>
        BadShape(problem) ?? BadValue(problem) ?? BadWeight(problem) ?? BadMinimum(problem);

    /// <summary>For a list with an entry for each row and kind, which must be there.</summary>
    public static string? BadCells(in Problem problem, string name, int length) => length == problem.Cells
        ? null
        : $"{name} has length {length}, but {problem.Rows} rows of {problem.Kinds} kinds need {problem.Cells}";

    private static string? BadShape(in Problem problem)
    {
        if (problem.Kinds == 0)
        {
            return "supply is empty: it needs an entry for each kind";
        }

        if (problem.Doubles.IsEmpty == problem.Integers.IsEmpty)
        {
            return problem.Cells == 0
                ? "values and integers are empty: there must be at least one row"
                : "values and integers are both given: give only one of them";
        }

        if (problem.Cells % problem.Kinds != 0)
        {
            return $"{(problem.Doubles.IsEmpty ? "integers" : "values")} has no entry for "
                + $"{Place(problem, problem.Cells)}: its length is {problem.Cells}, but supply has {problem.Kinds} "
                + "kinds, and each row needs an entry for each";
        }

        return BadRows(problem, "weights", problem.Weights)
            ?? BadRows(problem, "total_caps", problem.TotalCaps)
            ?? BadRows(problem, "total_minimums", problem.TotalMinimums)
            ?? (problem.Caps.IsEmpty ? null : BadCells(problem, "caps", problem.Caps.Length))
            ?? (problem.Minimums.IsEmpty ? null : BadCells(problem, "minimums", problem.Minimums.Length))
            ?? (problem.History.IsEmpty ? null : BadCells(problem, "history", problem.History.Length));
    }

    private static string? BadRows(in Problem problem, string name, ReadOnlySpan<ulong> list) =>
        list.IsEmpty || list.Length == problem.Rows
            ? null
            : $"{name} has length {list.Length}, but there are {problem.Rows} rows, and each needs one entry";

    private static string? BadValue(in Problem problem)
    {
        for (int cell = 0; cell < problem.Doubles.Length; cell++)
        {
            double value = problem.Doubles[cell];
            if (value < 0 || !double.IsFinite(value))
            {
                return $"values has {value.ToString(CultureInfo.InvariantCulture)} for {Place(problem, cell)}: "
                    + $"values must be {(double.IsFinite(value) ? "zero or more" : "finite numbers")}";
            }
        }

        return null;
    }

    private static string? BadWeight(in Problem problem) => problem.Weights.IndexOf(0UL) is >= 0 and int row
        ? $"weights has 0 for row {row}: weights must be above 0, so leave out a row that is to get nothing"
        : null;

    private static string? BadMinimum(in Problem problem)
    {
        for (int cell = 0; cell < Math.Min(problem.Minimums.Length, problem.Caps.Length); cell++)
        {
            if (problem.Minimums[cell] > problem.Caps[cell])
            {
                return $"minimums has {problem.Minimums[cell]} for {Place(problem, cell)}, where caps has "
                    + $"{problem.Caps[cell]}: a minimum cannot be above its cap";
            }
        }

        for (int row = 0; row < Math.Min(problem.TotalMinimums.Length, problem.TotalCaps.Length); row++)
        {
            if (problem.TotalMinimums[row] > problem.TotalCaps[row])
            {
                return $"total_minimums has {problem.TotalMinimums[row]} for row {row}, where total_caps has "
                    + $"{problem.TotalCaps[row]}: a minimum cannot be above its cap";
            }
        }

        return null;
    }

    private static string Place(in Problem problem, int cell) =>
        $"row {cell / problem.Kinds}, kind {cell % problem.Kinds}";
}
