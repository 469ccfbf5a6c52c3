using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Wire;

namespace EfxPo.Grpc.Solving;

/// <summary>What a scan tells of a problem before any of it is decoded: whether it is let in, and its memory.</summary>
internal static class ProblemLimits
{
    // A number of a division takes up to ten bytes, in a buffer that grows by doubling.
    private const int ReplyBytesPerNumber = 20;

    /// <summary>The contract's rules for one problem, before the library's. Null if all is well.</summary>
    public static Failure? Check(this in ProblemLayout problem, LimitSettings limits)
    {
        if (problem.UnknownField is { } field)
        {
            return Failure.Invalid($"{field} is unknown to this server, and may be a rule: upgrade the server");
        }

        if (problem.Kinds > limits.MaxKinds)
        {
            return Failure.PastLimit($"supply has {problem.Kinds} kinds", nameof(limits.MaxKinds), limits.MaxKinds);
        }

        if (problem.Rows > limits.MaxProblemRows)
        {
            return Failure.PastLimit(
                $"the problem has {problem.Rows} rows", nameof(limits.MaxProblemRows), limits.MaxProblemRows);
        }

        (int longest, int cells) = problem.LongestList;
        return cells > limits.MaxCells
            ? CheckCells(V1.Problem.Descriptor.FindFieldByNumber(longest).Name, cells, limits)
            : InstanceRules.CheckId(problem.Id, limits);
    }

    public static Failure? CheckCells(string list, int cells, LimitSettings limits) => cells <= limits.MaxCells
        ? null
        : Failure.PastLimit($"{list} has {cells} cells", nameof(limits.MaxCells), limits.MaxCells);

    /// <summary>One that is refused is never decoded, and must not get its neighbours refused.</summary>
    public static void AddProblem(this ref Tally tally, in ProblemLayout problem, LimitSettings limits)
    {
        tally.AddResult("problems");
        tally.AddBytes(problem.Id.Length);
        if (problem.Check(limits) is null)
        {
            // The reply's objects are made when the library has let its memory go.
            tally.AddRows(problem.Rows);
            tally.AddBytes(ReplyBytesPerNumber * (problem.Cells + (2L * problem.Kinds)));
            tally.AddWorking(
                Divider.Estimate(problem.Rows, problem.Kinds) + ((long)sizeof(ulong) * problem.WordsToDecode));
        }
    }
}
