namespace EfxPo.Tables.Tests;

/// <summary>A clean table, and its agents as <see cref="Read"/> gives them.</summary>
internal static class Teams
{
    public const string Table = "team,k80,v100\nZoë,1.5,2\nBob,1200,4000.5\nCy,0.25,0.5\n";
    public const string Agents = "Zoë=1.5:2 Bob=1200:4000.5 Cy=0.25:0.5";
}
