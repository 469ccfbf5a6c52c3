namespace EfxPo.Cli.Tests;

/// <summary>A clean table, and its answer for a supply of 9 and 5.</summary>
internal static class Teams
{
    public const string Table = "team,k80,v100\nZoë,1.5,2\nBob,1200,4000.5\nCy,0.25,0.5\n";
    public const string Answer = "team,k80,v100\nZoë,6,0\nBob,0,3\nCy,3,2\n";
}
