using System.Runtime.CompilerServices;

namespace EfxPo.Tables.Numbers;

/// <summary>For methods that run once for each row or cell.</summary>
internal static class PerRow
{
    /// <summary>
    /// A pass over a million rows would be half done before the runtime got round to optimising it, and the tool
    /// makes each pass only once.
    /// </summary>
    public const MethodImplOptions Optimised = MethodImplOptions.AggressiveOptimization;
}
