using System.Diagnostics.CodeAnalysis;

namespace EfxPo;

/// <summary>Whether an allocation has one property, and why.</summary>
public sealed class Finding
{
    internal Finding(string reason, Witness? witness = null) => (Reason, Witness) = (reason, witness);

    /// <summary>The verdict. It is always exact, at any size.</summary>
    [MemberNotNullWhen(false, nameof(Witness))]
    public bool Holds => Witness is null;

    /// <summary>The grounds in plain words, with rows counted from 0. The wording may change.</summary>
    public string Reason { get; }

    /// <summary>The proof of a failure, or null if the property holds.</summary>
    public Witness? Witness { get; }

    /// <summary>Writes the verdict and the reason.</summary>
    public override string ToString() => $"{(Holds ? "holds" : "fails")}: {Reason}";
}
