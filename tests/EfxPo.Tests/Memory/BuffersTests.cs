using EfxPo.Memory;

namespace EfxPo.Tests.Memory;

public class BuffersTests
{
    /// <summary>256 KiB is 10,922 elements of 24 bytes, and the pool rounds 8,193 and more up to 16,384.</summary>
    [Theory]
    [InlineData(100)]
    [InlineData(8_193)]
    [InlineData(10_922)]
    [InlineData(16_384)]
    public void Rent_AfterAReturn_LendsThatArrayAgain(int length)
    {
        Element[] lent = Buffers<Element>.Rent(length);
        Buffers<Element>.Return(lent);

        Assert.Same(lent, Buffers<Element>.Rent(length));
    }

    private readonly record struct Element(long A, long B, long C);
}
