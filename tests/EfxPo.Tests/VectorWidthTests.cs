using System.Numerics;
using System.Runtime.Intrinsics;

namespace EfxPo.Tests;

public class VectorWidthTests
{
    /// <summary>The runtime would ignore a renamed switch of check-scalar or check-narrow-vectors in silence.</summary>
    [Fact]
    public void Vectors_FollowTheRuntimesSwitches()
    {
        Assert.Equal(IsOn("DOTNET_EnableHWIntrinsic"), Vector.IsHardwareAccelerated);
        Assert.True(IsOn("DOTNET_EnableAVX") || (Vector<byte>.Count == 16 && !Vector256.IsHardwareAccelerated));
    }

    private static bool IsOn(string name) => Environment.GetEnvironmentVariable(name) != "0";
}
