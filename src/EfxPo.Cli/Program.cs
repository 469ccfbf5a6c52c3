using EfxPo.Cli;
using EfxPo.Cli.Terminals;

return (int)await Tool.RunAsync(args, Terminal.OfProcess(), CancellationToken.None);
