namespace EfxPo.Cli.Commands;

/// <summary>Keeps the peak of memory to that of the largest stage of a command.</summary>
internal static class Heap
{
    private const int ManyRows = 200_000;

    /// <summary>Left to itself, the collector would keep a spent stage until the next had been added to it.</summary>
    /// <param name="rows">How many rows or segments the stage went through.</param>
    public static void EndStage(int rows)
    {
        if (rows >= ManyRows)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }
}
