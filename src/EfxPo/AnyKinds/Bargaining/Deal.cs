using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>An allocation that is Pareto optimal within the bounds, with what its check needs.</summary>
/// <param name="Copies">Agent by agent.</param>
/// <param name="Support">Proves it optimal.</param>
/// <param name="Blocks">The prices of each <see cref="Block"/> that is known to hold.</param>
/// <param name="Grievance">
/// The size of the largest complaint that was heard and is not blocked, if there is one.
/// </param>
internal sealed record Deal(ulong[] Copies, Support Support, List<Integer[]> Blocks, Fraction? Grievance);
