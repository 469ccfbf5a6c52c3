using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>The claimant envies the holder, whichever one copy is dropped.</summary>
/// <param name="Claimant">An agent.</param>
/// <param name="Holder">Another.</param>
/// <param name="Envy">In the claimant's values, times the holder's weight.</param>
/// <param name="Copy">By how much dropping the copy that counts most would lessen that.</param>
internal readonly record struct Complaint(int Claimant, int Holder, Integer Envy, Integer Copy)
{
    /// <summary>The envy in copies.</summary>
    public Fraction Size => new(Envy, Copy);
}
