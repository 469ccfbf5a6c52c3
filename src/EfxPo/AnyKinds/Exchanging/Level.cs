namespace EfxPo.AnyKinds.Exchanging;

/// <summary>
/// An agent's level by its offer for one kind, short of that kind's price: a number that no change of prices touches.
/// Mostly it is a fraction of two 64-bit numbers. Otherwise this holds an estimate, and the <see cref="Ledger"/> works
/// out the number when it must. It is good until the agent's copies change.
/// </summary>
internal readonly struct Level
{
    private readonly ushort _kind;

    public Level(int agent, int kind, bool lessOneLot, ulong numerator, ulong denominator) =>
        (Agent, _kind, LessOneLot, Numerator, Denominator) = (agent, (ushort)kind, lessOneLot, numerator, denominator);

    public Level(int agent, int kind, bool lessOneLot, double estimate)
        : this(agent, kind, lessOneLot, BitConverter.DoubleToUInt64Bits(estimate), 0)
    {
    }

    public ulong Numerator { get; }

    public ulong Denominator { get; }

    public int Agent { get; }

    public int Kind => _kind;

    /// <summary>Whether it is where the agent would stand without one lot of the kind.</summary>
    public bool LessOneLot { get; }

    public bool IsShort => Denominator != 0;

    public bool IsZero => Numerator == 0;

    public double Near => IsShort ? (double)Numerator / Denominator : BitConverter.UInt64BitsToDouble(Numerator);
}
