namespace EfxPo.Cli.Workbooks;

/// <summary>What the user has said about a workbook.</summary>
/// <param name="Name">Which sheet to read, if not the first that has values.</param>
/// <param name="Flag">The flag that messages offer for choosing another sheet.</param>
/// <param name="KeepHiddenRows">Null if nothing was said, which keeps them with a note.</param>
internal sealed record SheetChoice(string? Name, string Flag, bool? KeepHiddenRows);
