using EfxPo.Grpc.Hosting;

return await Server.RunAsync(args);
