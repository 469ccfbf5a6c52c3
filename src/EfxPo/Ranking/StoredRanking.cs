using EfxPo.Input;

namespace EfxPo.Ranking;

/// <summary>
/// A full ranking on the heap. Its values lie in rank order, so reading a rank is one trip to memory.
/// </summary>
internal sealed record StoredRanking(
    ulong[] First, ulong[] Second, bool AreDoubles, ulong[] Entries, ulong[] Ends, ulong[] Counts, Census Census);
