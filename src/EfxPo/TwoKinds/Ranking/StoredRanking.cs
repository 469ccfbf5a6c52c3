using EfxPo.Input;

namespace EfxPo.TwoKinds.Ranking;

/// <summary>
/// A full ranking on the heap. Its values lie in rank order, so reading a rank is one trip to memory.
/// </summary>
internal sealed record StoredRanking(
    ValuePair[] Line, bool AreDoubles, ulong[] Entries, ulong[] Ends, ulong[] Counts, Census Census);

/// <summary>A row's two values, as in <see cref="Arithmetic.Valuation"/>.</summary>
internal readonly record struct ValuePair(ulong First, ulong Second);
