using System.IO.Pipes;
using EfxPo.Cli.Terminals;
using static EfxPo.Cli.Tests.Invocation;

namespace EfxPo.Cli.Tests;

public sealed class ToolTests
{
    [Theory]
    [InlineData("")]
    [InlineData("--help")]
    public async Task Run_NoCommand_ListsThem(string arguments)
    {
        string help = (await new Invocation(arguments).RunAsync()).Answer();

        Assert.All(["efxpo [command]", "solve", "verify", "batch", "serve"], part => Assert.Contains(part, help));
    }

    [Theory]
    [InlineData("divide")]
    [InlineData("solve")]
    [InlineData("verify")]
    [InlineData("batch")]
    [InlineData("serve")]
    public async Task Run_Help_EndsWithAnExample(string command)
    {
        Assert.StartsWith($"  efxpo {command} ", (await new Invocation($"{command} --help").RunAsync()).Lines[^1]);
        Assert.Contains($"\n  efxpo {command} ", (await new Invocation("--help").RunAsync()).Answer());
    }

    [Theory]
    [InlineData("solve - --supply 1,1 --lottery 0", "--lottery is \"0\", but must be a whole number from 1")]
    [InlineData("solve - --supply 1,1 --cap 1.5", "--cap is \"1.5\", but must be a whole number")]
    [InlineData("solve - --supply a=1,2", "as in 36,12 or k80=36,v100=12")]
    [InlineData("solve - --supply 1,18446744073709551616", "from 0 to 18446744073709551615")]
    [InlineData("solve - --supply 1,1 --decimal-mark x", "point or comma")]
    [InlineData("solve - --supply 1,1 --encoding klingon", "a code page")]
    [InlineData("solve - --supply 1,1 --format xml", "'xml' not recognized. Must be one of: 'table' 'csv' 'json'")]
    [InlineData("solve - --supply 1,1 --server localhost:1", "must be a URL")]
    [InlineData("solve - --supply 1,1 --api-key k", "--api-key needs --server")]
    [InlineData("solve gone.csv --supply 1,1", "gone.csv: there is no such file")]
    [InlineData("solve . --supply 1,1", ". is a folder")]
    [InlineData("verify - - --supply 1,1", "only one of the files")]
    public async Task Run_WrongCommandLine_SaysWhatWouldBeRight(string arguments, string problem) =>
        (await new Invocation(arguments).RunAsync()).AssertRefused(problem);

    [Fact]
    public async Task Run_ControlCharactersInAnError_StayText() =>
        (await SolveAsync("team,a,b\nAnn,1,2\nBob,\e[2J,1\n")).AssertRefused(@"""\u001b[2J"" is not a number");

    [Fact]
    public async Task Run_OutputFails_SaysSoInOneLine()
    {
        using var pipe = new AnonymousPipeServerStream(PipeDirection.Out);
        pipe.DisposeLocalCopyOfClientHandle();

        Printed printed = await new Invocation("solve - --supply 9,5")
        {
            Input = new MemoryStream(Utf8(Teams.Table)),
            Output = pipe,
        }.RunAsync();

        Assert.Equal(ExitCode.Unavailable, printed.ExitCode);
        Assert.Matches("^error: .*\n$", printed.Errors);
    }
}
