using System.Formats.Tar;
using System.IO.Compression;

namespace EfxPo.Chart.Tests.Cluster;

/// <summary>The chart of the first release, with the values of its own ci folder.</summary>
internal static class ReleasedChart
{
    public static string Folder { get; } = Unpack();

    private static string Unpack()
    {
        var folder = new DirectoryInfo(Path.Combine(AppContext.BaseDirectory, "released"));
        if (folder.Exists)
        {
            folder.Delete(recursive: true);
        }

        folder.Create();
        using var archive = new GZipStream(File.OpenRead($"{Release.Chart}/../released.tar.gz"), CompressionMode.Decompress);
        TarFile.ExtractToDirectory(archive, folder.FullName, overwriteFiles: false);
        return folder.FullName;
    }
}
