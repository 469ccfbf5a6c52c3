using System.CommandLine;
using System.Globalization;
using EfxPo.Cli.Terminals;
using EfxPo.Tables;

namespace EfxPo.Cli.Commands;

/// <summary>The options that change the question, and not how the table is read.</summary>
internal sealed class RuleOptions
{
    private readonly Option<bool> _chores = new("--chores")
    {
        Description = "The values are costs: each agent wants as little as they can get.",
    };

    private readonly Option<ulong> _lottery = new("--lottery")
    {
        Description = "Break ties by a draw that anyone can repeat from this number, not by row order.",
        HelpName = "SEED",
        CustomParser = result =>
            ulong.TryParse(result.Tokens[0].Value, NumberStyles.None, CultureInfo.InvariantCulture, out ulong seed)
            && seed > 0 ? seed : TableOptions.Refuse<ulong>(result, $"a whole number from 1 to {ulong.MaxValue}"),
    };

    public RuleOptions(Command command)
    {
        command.Add(_chores);
        command.Add(_lottery);
    }

    /// <summary>Null if none is given. What the service would refuse is refused here, in terms of flags.</summary>
    public V1.Rules? For(AgentTable agents, ParseResult parsed)
    {
        (bool chores, ulong lottery) = (parsed.GetValue(_chores), parsed.GetValue(_lottery));
        if (chores && !agents.Caps.IsEmpty)
        {
            throw new ToolException("--chores cannot have caps, since every chore must be done; leave out the caps");
        }

        if (lottery > 0 && agents.Counts is not null)
        {
            throw new ToolException(
                "--lottery cannot go with --count-column, since a cohort would hold one ticket; give each agent a row");
        }

        return chores || lottery > 0 ? new V1.Rules { Chores = chores, Lottery = lottery } : null;
    }
}
