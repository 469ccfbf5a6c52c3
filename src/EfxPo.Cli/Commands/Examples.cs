using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace EfxPo.Cli.Commands;

/// <summary>Ends each command's help with examples.</summary>
internal sealed class Examples(HelpAction help) : SynchronousCommandLineAction
{
    private static readonly string[] Lines =
    [
        "efxpo divide teams.csv --supply A100=24,H100=12,L4=20 --weight-column quota",
        "efxpo divide rota.csv --supply 14,4 --chores --cap 3 --rounds 12 --format csv > spring.csv",
        "efxpo divide rota.csv --supply 14,4 --chores --cap 3 --history spring.csv",
        "efxpo divide seats.csv --supply 20 --cap 1 --lottery 2026",
        "efxpo solve teams.csv --supply 9,5",
        "efxpo solve teams.csv --supply k80=9,v100=5 --cap 5 --format csv > plan.csv",
        "efxpo solve teams.csv --supply 9,5 --chores --lottery 2026",
        "efxpo verify teams.csv plan.csv --supply 9,5 --cap 5",
        "efxpo verify rota.csv spring.csv --supply 14,4 --chores --cap 3",
        "efxpo batch instances.jsonl > results.jsonl",
        "efxpo serve --EfxPo:Workers=4",
    ];

    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        HelpOption option = root.Options.OfType<HelpOption>().Single();
        option.Action = new Examples((HelpAction)option.Action!);
    }

    public override int Invoke(ParseResult parseResult)
    {
        int exitCode = help.Invoke(parseResult);
        Command command = parseResult.CommandResult.Command;
        TextWriter output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (string line in command is RootCommand
            ? Lines.DistinctBy(CommandOf)
            : Lines.Where(line => CommandOf(line) == command.Name))
        {
            output.WriteLine($"  {line}");
        }

        return exitCode;
    }

    private static string CommandOf(string line) => line.Split(' ')[1];
}
