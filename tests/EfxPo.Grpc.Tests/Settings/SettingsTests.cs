namespace EfxPo.Grpc.Tests.Settings;

public class SettingsTests
{
    [Theory]
    [InlineData("EfxPo__Limits__MaxRows", "0", "EfxPo:Limits:MaxRows is 0: it must be from 1 to 100000000")]
    [InlineData("EfxPo__Limits__MaxRows", "many", "EfxPo:Limits:MaxRows")]
    [InlineData("EfxPo__Limits__MaxRow", "5", "EfxPo:Limits:MaxRow is not a setting")]
    [InlineData("EfxPo__Limits__MaxBytesInFlight", "9000000000000000", "three quarters")]
    [InlineData("EfxPo__Timeouts__Idle", "30", "EfxPo:Timeouts:Idle is 30: it must be written as hh:mm:ss")]
    [InlineData("EfxPo__Security__ApiKeys", "hunter2", "such as EfxPo:Security:ApiKeys:0")]
    [InlineData("EfxPo__Security__ApiKeys__0", " ", "empty or malformed key")]
    [InlineData("EfxPo__Security__ApiKeys__0", "hunter2 x", "empty or malformed key")]
    [InlineData("EfxPo__Security__ApiKeysFile", "no-such-file", "EfxPo:Security:ApiKeysFile cannot be read")]
    [InlineData("EfxPo__Security__ClientCaFile", "no-such-file", "EfxPo:Security:ClientCaFile cannot be read")]
    [InlineData("EfxPo__Security__ApiKeysFile", "", "EfxPo:Security:ApiKeysFile cannot be read")]
    [InlineData("EfxPo__Security__ClientCaFile", "", "EfxPo:Security:ClientCaFile cannot be read")]
    [InlineData("OTEL_EXPORTER_OTLP_ENDPOINT", "127.0.0.1:4317", "OTEL_EXPORTER_OTLP_ENDPOINT must be a URL")]
    public async Task Start_BadSetting_ExitsAndNamesIt(string name, string value, string message)
    {
        string output = (await Assert.ThrowsAsync<InvalidOperationException>(() => ServerProcess.StartAsync((name, value)))).Message;

        Assert.StartsWith("exit code 2: The server cannot start.", output);
        Assert.Contains(message, output);
        Assert.DoesNotContain("hunter2", output);
    }
}
