using System.Numerics;
using System.Runtime.Intrinsics;

namespace EfxPo.Tests;

public class VectorWidthTests
{
    /// <summary>For scripts/check-narrow-vectors, whose switch the runtime would ignore in silence if it were renamed.</summary>
    [Fact(Explicit = true)]
    public void Vectors_Have128Bits() => Assert.Equal(
        (true, 16, false), (Vector.IsHardwareAccelerated, Vector<byte>.Count, Vector256.IsHardwareAccelerated));
}
