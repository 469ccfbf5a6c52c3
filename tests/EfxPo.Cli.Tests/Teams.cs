namespace EfxPo.Cli.Tests;

/// <summary>A clean table, and its answer for a supply of 9 and 5.</summary>
internal static class Teams
{
    public const string Table = "team,k80,v100\nZoë,1.5,2\nBob,1200,4000.5\nCy,0.25,0.5\n";
    public const string Answer = "team,k80,v100\nZoë,6,0\nBob,0,3\nCy,3,2\n";

    /// <summary>A table with weights and caps, and the options that read them.</summary>
    public const string Quotas = "team,k80,v100,quota,max\nvision,1,4,3,6\nspeech,1,3,1,\nsearch,2,3,0.5,2\n";
    public const string QuotaOptions = "--supply 9,5 --weight-column quota --cap-column max";

    /// <summary>The same for chores with weights.</summary>
    public const string Rota = "who,night,weekend,fte\nAnn,3,1,1\nBob,2,2,0.8\nCy,1,4,0.5\nDee,1,4,0.5\n";
    public const string RotaOptions = "--supply 7,4 --chores --weight-column fte";
}
