using System.Text;
using EfxPo.Cli.Terminals;

namespace EfxPo.Cli.Tests;

/// <summary>
/// A run of the whole tool in this process. The arguments are split at spaces, and those that name one of the
/// <see cref="Files"/> are given its real path.
/// </summary>
internal sealed record Invocation(string Arguments)
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public Dictionary<string, byte[]> Files { get; } = [];

    public Dictionary<string, string> Environment { get; } = [];

    public Stream Input { get; init; } = Stream.Null;

    public Stream Output { get; init; } = new MemoryStream();

    public int? OutputWidth { get; init; }

    public int? ErrorWidth { get; init; }

    public static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    /// <summary>A file of tests/tables.</summary>
    public static byte[] Sample(string name) => File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "tables", name));

    /// <summary>Runs a command whose second word is a sample, beside any other files.</summary>
    public static Task<Printed> OnSampleAsync(string arguments, params (string Name, string Text)[] files)
    {
        string sample = arguments.Split(' ')[1];
        var run = new Invocation(arguments) { Files = { [sample] = Sample(sample) } };
        Array.ForEach(files, file => run.Files[file.Name] = Utf8(file.Text));
        return run.RunAsync();
    }

    public static Task<Printed> DivideAsync(string table, string options) =>
        new Invocation($"divide t.csv {options}") { Files = { ["t.csv"] = Utf8(table) } }.RunAsync();

    public static Task<Printed> SolveAsync(string table, string options = "") => SolveAsync(Utf8(table), options);

    /// <summary>Solves to CSV, for nine first goods and five second ones unless the options give a supply.</summary>
    public static Task<Printed> SolveAsync(byte[] table, string options = "")
    {
        string supply = options.Contains("--supply", StringComparison.Ordinal) ? "" : "--supply 9,5";
        return new Invocation($"solve t.csv --format csv {supply} {options}") { Files = { ["t.csv"] = table } }.RunAsync();
    }

    public static Task<Printed> VerifyAsync(string table, string allocation, string options) =>
        new Invocation($"verify t.csv a.csv {options}")
        {
            Files = { ["t.csv"] = Utf8(table), ["a.csv"] = Utf8(allocation) },
        }.RunAsync();

    public async Task<Printed> RunAsync()
    {
        string folder = Directory.CreateTempSubdirectory("efxpo").FullName + Path.DirectorySeparatorChar;
        try
        {
            foreach ((string name, byte[] content) in Files)
            {
                await File.WriteAllBytesAsync(folder + name, content);
            }

            string[] args = [.. Arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(arg => Files.ContainsKey(arg) ? folder + arg : arg)];
            using var errors = new StringWriter { NewLine = "\n" };
            var terminal = new Terminal(Input, Output, errors, Environment.GetValueOrDefault)
            {
                OutputWidth = OutputWidth,
                ErrorWidth = ErrorWidth,
            };

            CancellationToken cancellation = TestContext.Current.CancellationToken;
            ExitCode exitCode = await Task.Run(() => Tool.RunAsync(args, terminal, cancellation)).WaitAsync(Patience);
            string output = Output is MemoryStream memory ? Encoding.UTF8.GetString(memory.ToArray()) : "";
            return new Printed(exitCode, output, errors.ToString().Replace(folder, "", StringComparison.Ordinal));
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }
}
