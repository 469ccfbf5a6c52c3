using System.Collections.Concurrent;
using System.Security.Cryptography;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Telemetry;

namespace EfxPo.Grpc.Hosting;

/// <summary>
/// Loads keys and certificates again when their files change. It compares what the files hold, which needs no inotify
/// and sees through the links that Kubernetes swaps. Thread-safe.
/// </summary>
internal sealed class FileWatch(ILogger<FileWatch> log) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private readonly ConcurrentQueue<Watched> _watched = [];

    /// <summary>Loads now, where a failure stops the start, and after each change, where it is only logged.</summary>
    /// <param name="setting">What the log calls the files.</param>
    /// <param name="paths">The files.</param>
    /// <param name="load">Must change nothing if it throws.</param>
    public void Add(string setting, string[] paths, Action load)
    {
        var files = new Watched(setting, paths, load);
        load();
        _watched.Enqueue(files);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval);

        // After a start that failed, the host would take a cancelled task for a crash, and log it with its stack.
        await using CancellationTokenRegistration stop = stoppingToken.Register(timer.Dispose);
        while (await timer.WaitForNextTickAsync(CancellationToken.None))
        {
            foreach (Watched files in _watched.Where(files => files.HaveChanged()))
            {
                try
                {
                    files.Load();
                    log.Reloaded(files.Setting);
                }
                catch (Exception fault) when (fault is SettingsException or CryptographicException or IOException
                    or UnauthorizedAccessException or ArgumentException or NotSupportedException)
                {
                    log.NotReloaded(files.Setting, fault.Message);
                }
            }
        }
    }

    private sealed class Watched
    {
        private readonly string[] _paths;
        private string _seen;
        private string _tried;

        public Watched(string setting, string[] paths, Action load)
        {
            (Setting, _paths, Load) = (setting, paths, load);
            _tried = _seen = Look();
        }

        public string Setting { get; }

        public Action Load { get; }

        /// <summary>True once for each change, when two looks agree: half of a key must never count as one.</summary>
        public bool HaveChanged()
        {
            string before = _seen;
            _seen = Look();
            if (_seen != before || _seen == _tried)
            {
                return false;
            }

            _tried = _seen;
            return true;
        }

        private static string Digest(string path)
        {
            try
            {
                // A pipe can be read only once, and that is for the first load.
                bool isPipeOrEmpty = (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path))
                    is FileInfo { Length: 0 };
                return isPipeOrEmpty ? "empty" : Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)));
            }
            catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
            {
                return "unreadable";
            }
        }

        private string Look() => string.Join(' ', _paths.Select(Digest));
    }
}
