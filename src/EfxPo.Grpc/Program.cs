using EfxPo.Grpc.Hosting;

return args is ["test-call", .. var options] ? await TestCall.RunAsync(options) : await Server.RunAsync(args);
