using EfxPo.V1;

namespace EfxPo.Grpc.Client;

/// <summary>The answers to <see cref="InstanceColumns"/>. What an instance's rows do not get is left over.</summary>
public sealed class ResultColumns
{
    internal ResultColumns(int instances, int rows) =>
        (Firsts, Seconds, Guarantees) = (new ulong[rows], new ulong[rows], new Guarantee[instances]);

    /// <summary>For each row, its first goods. The rows of a bad instance get none.</summary>
    public ulong[] Firsts { get; }

    /// <summary>For each row, its second goods.</summary>
    public ulong[] Seconds { get; }

    /// <summary>For each instance, as <see cref="V1.Allocation.Guarantee"/>. It is unspecified for a bad one.</summary>
    public Guarantee[] Guarantees { get; }

    /// <summary>The instances that have no allocation, ascending, and counted from the first of the columns.</summary>
    public IReadOnlyList<InstanceError> Errors { get; internal set; } = [];
}
