using EfxPo.Clients.Check;

// The parts of scripts/check-clients that need real servers. Each throws if what it shows is not so.
await (args switch
{
    ["answers", .. var example] => Answers.CheckAsync(example),
    ["restart", .. var example] => Restart.CheckAsync(example),
    ["failover"] => Failover.CheckAsync(),
    ["serve", .. var command] => ServeAsync(command),
    _ => throw new ArgumentException("usage: answers|restart|serve COMMAND..., or failover"),
});

// Runs a command with the server's host:port in place of the argument ADDRESS.
static async Task ServeAsync(string[] command)
{
    await using ServerProcess server = await ServerProcess.StartAsync();
    using var child = new Child([.. command.Select(argument => argument is "ADDRESS" ? server.Grpc.Authority : argument)]);
    Console.WriteLine(string.Join('\n', await child.OutputAsync()));
}
