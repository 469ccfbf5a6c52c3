using System.Text.RegularExpressions;
using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests;

/// <summary>
/// Runs the console blocks of a page in order. <c>cat</c> makes a file, <c>efxpo</c> must print what follows it, and
/// "…" stands for anything.
/// </summary>
public sealed partial class DocsTests
{
    [GeneratedRegex(@"^\$ (?<command>[^>\n]+?)( > (?<target>\S+))?\n(?<shown>((?!\$ |```).*\n)*)", RegexOptions.Multiline)]
    private static partial Regex Step { get; }

    [Theory]
    [InlineData("guide.md")]
    [InlineData("tool.md")]
    [InlineData("README.md")]
    public async Task Page_ShowsWhatTheToolPrints(string page)
    {
        Dictionary<string, byte[]> files = [];
        MatchCollection steps = Step.Matches(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "docs", page)));
        Assert.NotEmpty(steps);
        foreach (Match step in steps)
        {
            (string[] words, string shown) = (step.Groups["command"].Value.Split(' ', 2), step.Groups["shown"].Value);
            if (words[0] == "cat")
            {
                files[words[1]] = Utf8(shown);
                continue;
            }

            var run = new Invocation(words[1]);
            files.ToList().ForEach(file => run.Files.Add(file.Key, file.Value));
            Printed printed = await run.RunAsync();

            Assert.Equal("efxpo", words[0]);
            Assert.Equal(shown.Contains("Rejected", StringComparison.Ordinal) ? 1 : 0, (int)printed.ExitCode);
            files[step.Groups["target"] is { Success: true } target ? target.Value : "unsaved"] = Utf8(printed.Output);
            string seen = (step.Groups["target"].Success ? "" : printed.Output) + printed.Errors;
            string pattern = string.Join(".*", shown.Split('…').Select(part => Regex.Escape(Squeezed(part))));
            Assert.True(shown.Length == 0 || Regex.IsMatch(Squeezed(seen), $"^{pattern}$"), $"{words[1]} prints:\n{seen}");
        }
    }

    private static string Squeezed(string text) => string.Join(' ', text.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries));
}
