namespace EfxPo.AnyKinds.Bargaining;

/// <summary>The claimant envies the holder, whichever one copy is dropped.</summary>
/// <param name="Claimant">An agent.</param>
/// <param name="Holder">Another.</param>
/// <param name="Size">
/// The envy, in copies of what the claimant values or minds most. Above the line is the envy times the holder's weight.
/// </param>
internal readonly record struct Complaint(int Claimant, int Holder, Quotient Size)
{
    /// <summary>Null is no complaint. Of equals it is the first.</summary>
    public static Complaint? Larger(Complaint? first, Complaint? second) =>
        first is not { } known || (second is { } other && other.Size > known.Size) ? second : first;
}
