using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>Where a <see cref="CheapestFlow"/> begins.</summary>
/// <param name="Copies">
/// Of which a trader keeps what it has no reason to change. They need heed no bound or supply.
/// </param>
/// <param name="Multipliers">By agent, above 0.</param>
/// <param name="Prices">On the multipliers' scale, with 0 for the empty slot. Null means the highest bids.</param>
internal sealed record Start(ulong[] Copies, Fraction[] Multipliers, Integer[]? Prices = null);
