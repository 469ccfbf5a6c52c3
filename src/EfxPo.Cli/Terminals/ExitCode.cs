namespace EfxPo.Cli.Terminals;

/// <summary>How a run ended. Scripts depend on the numbers, which docs/tool.md lists.</summary>
internal enum ExitCode
{
    Success = 0,

    /// <summary>An allocation failed its audit, or a batch had a line that was not solved.</summary>
    Rejected = 1,

    /// <summary>The command line or a file is wrong, and nothing was done.</summary>
    BadInput = 2,

    /// <summary>The server could not be reached or refused the call, or reading or writing broke off.</summary>
    Unavailable = 3,

    /// <summary>An audit found no fault, but ran out of budget before it settled Pareto optimality.</summary>
    Undecided = 4,

    /// <summary>A bug: EX_SOFTWARE of sysexits.h.</summary>
    Internal = 70,

    /// <summary>The output's reader went away: what a shell reports for SIGPIPE.</summary>
    ClosedPipe = 141,
}
