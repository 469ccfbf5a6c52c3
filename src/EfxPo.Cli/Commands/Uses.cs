namespace EfxPo.Cli.Commands;

/// <summary>The commands that read a table, as a set.</summary>
[Flags]
internal enum Uses
{
    Divide = 1,
    Solve = 2,
    Verify = 4,
    All = Divide | Solve | Verify,
}
