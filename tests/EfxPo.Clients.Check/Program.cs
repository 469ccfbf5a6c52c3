using EfxPo.Clients.Check;

// The parts of scripts/check-clients and scripts/check-proxies that need real servers. Each throws if what it shows is not so.
await (args switch
{
    ["answers", .. var example] => Answers.CheckAsync(example),
    ["restart", .. var example] => Restart.CheckAsync(example),
    ["failover", var proxy, .. var examples] => Failover.CheckAsync(proxy, Commands(examples)),
    ["resets", var proxy, .. var examples] => Resets.CheckAsync(proxy, Commands(examples)),
    ["column-resets", .. var callers] => Resets.CheckColumnsAsync(Commands(callers)),
    ["stall", var proxy, .. var tool] => ToolFaults.StallAsync(proxy, tool),
    ["refusals", .. var tool] => ToolFaults.RefusalsAsync(tool),
    ["tunnel", .. var tool] => ToolFaults.TunnelAsync(tool),
    ["serve", .. var command] => ServeAsync(command),
    _ => throw new ArgumentException($"no such check: {string.Join(' ', args)}"),
});

// Several commands, with a + between each two.
static string[][] Commands(string[] words) => Array.IndexOf(words, "+") is >= 0 and var plus ? [words[..plus], .. Commands(words[(plus + 1)..])] : [words];

// Runs a command with the server's host:port in place of the argument ADDRESS.
static async Task ServeAsync(string[] command)
{
    await using ServerProcess server = await ServerProcess.StartAsync();
    using var child = new Child([.. command.Select(argument => argument is "ADDRESS" ? server.Grpc.Authority : argument)]);
    Console.WriteLine(string.Join('\n', await child.OutputAsync()));
}
