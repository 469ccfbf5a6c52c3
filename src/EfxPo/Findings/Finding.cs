using System.Diagnostics.CodeAnalysis;

namespace EfxPo;

/// <summary>Whether an allocation has one property, and why.</summary>
public sealed class Finding
{
    internal Finding(string reason, Witness? witness = null) => (Reason, Witness) = (reason, witness);

    /// <summary>Whether the property is proved. If not, it is disproved, unless <see cref="IsUnknown"/>.</summary>
    [MemberNotNullWhen(false, nameof(Witness))]
    public bool Holds => Witness is null;

    /// <summary>
    /// The check ran out of its budget, so the property may or may not hold. In an audit of two kinds, only EF1 under
    /// caps can end so.
    /// </summary>
    public bool IsUnknown => Witness is Witness.Undecided;

    /// <summary>The grounds in plain words, with rows counted from 0. The wording may change.</summary>
    public string Reason { get; }

    /// <summary>The proof of a failure, or where the check gave up, or null if the property holds.</summary>
    public Witness? Witness { get; }

    /// <summary>Writes the verdict and the reason.</summary>
    public override string ToString() => $"{(Holds ? "holds" : IsUnknown ? "unknown" : "fails")}: {Reason}";
}
