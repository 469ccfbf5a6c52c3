namespace EfxPo.Arithmetic;

/// <summary>The paper's v, exactly: Second · 10^Exponent / First.</summary>
internal readonly record struct Ratio(ulong First, ulong Second, int Exponent)
{
    /// <summary>Two integers whose quotient is this ratio over the other, unless one of them saturates.</summary>
    public (UInt128 Numerator, UInt128 Denominator) Over(Ratio other) =>
        Wide.Align(Wide.Product(Second, other.First), Wide.Product(other.Second, First), Exponent - other.Exponent);
}
