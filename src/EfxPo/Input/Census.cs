using System.Numerics;
using EfxPo.Arithmetic;
using EfxPo.Memory;

namespace EfxPo.Input;

/// <summary>How many agents there are of each kind: all that preprocessing needs, and it takes no ranking.</summary>
/// <param name="Total">Every agent.</param>
/// <param name="Idle">Agents who value neither good. All others are active.</param>
/// <param name="OnlyFirst">Active agents to whom second goods are worthless.</param>
/// <param name="OnlySecond">Active agents to whom first goods are worthless.</param>
/// <param name="PreferFirst">Agents who value a first good strictly more than a second.</param>
/// <param name="PreferSecond">Agents who value a second good strictly more than a first.</param>
internal readonly record struct Census(
    long Total, long Idle, long OnlyFirst, long OnlySecond, long PreferFirst, long PreferSecond)
{
    public long Active => Total - Idle;

    public bool FirstIsWanted => OnlySecond < Active;

    public bool SecondIsWanted => OnlyFirst < Active;

    /// <summary>Whether someone puts a first at zero: as a chore it is free to them, as a good worthless.</summary>
    public bool FirstIsFree => (Idle | OnlySecond) != 0;

    public bool SecondIsFree => (Idle | OnlyFirst) != 0;

    public bool AnyIsFree => (Idle | OnlyFirst | OnlySecond) != 0;

    public Census Swapped => new(Total, Idle, OnlySecond, OnlyFirst, PreferSecond, PreferFirst);

    /// <summary>Whether the agent at an index of the rank order puts a first above zero.</summary>
    public bool ValuesFirst(long index) => index >= Idle && index < Total - OnlySecond;

    public bool ValuesSecond(long index) => index >= Idle + OnlyFirst;

    /// <summary>Counts a table that is known to be valid.</summary>
    public static Census Take(in ValueColumns values, ReadOnlySpan<ulong> counts)
    {
        long total = 0, idle = 0, noFirst = 0, noSecond = 0, preferFirst = 0, preferSecond = 0;

        // The counts have been validated: no sum passes 2^63 − 1.
        unchecked
        {
            for (int row = 0; row < values.Rows; row++)
            {
                Valuation agent = values[row];
                long count = counts.IsEmpty ? 1 : (long)counts[row];
                total += count;
                idle += count * Bit((agent.First | agent.Second) == 0);
                noFirst += count * Bit(agent.First == 0);
                noSecond += count * Bit(agent.Second == 0);
                preferFirst += count * Bit(agent.First > agent.Second);
                preferSecond += count * Bit(agent.Second > agent.First);
            }

            return new Census(total, idle, noSecond - idle, noFirst - idle, preferFirst, preferSecond);
        }
    }

    /// <summary>
    /// Checks and counts a table without counts in one vectorised pass. It fails on any that <see cref="AgentRules"/>
    /// would refuse, and on one too short for a vector.
    /// </summary>
    public static bool TryTake(scoped in ValueColumns values, out Census census)
    {
        ReadOnlySpan<ulong> first = values.First, second = values.Second;
        int last = first.Length - Vector<ulong>.Count;
        if (!Vector.IsHardwareAccelerated || last < 0 || second.Length != first.Length)
        {
            census = default;
            return false;
        }

        // A lane counts under 2^31 rows, and a true comparison is −1, so subtracting it counts.
        unchecked
        {
            Vector<ulong> idles = default, noFirsts = default, noSeconds = default, firsts = default, seconds = default;
            Vector<ulong> faults = default, mask = Vector.Create(values.Mask);

            // The first vector overlaps the second. Its lanes that the second counts hold (1, 1), which counts nowhere.
            int overlap = -first.Length & (Vector<ulong>.Count - 1);
            var own = Vector.LessThan(Vector<ulong>.Indices, Vector.Create((ulong)(Vector<ulong>.Count - overlap)));
            Vector<ulong> a = Vector.ConditionalSelect(own, Vector.Create(first), Vector<ulong>.One);
            Vector<ulong> b = Vector.ConditionalSelect(own, Vector.Create(second), Vector<ulong>.One);
            for (int next = Vector<ulong>.Count - overlap; ; next += Vector<ulong>.Count)
            {
                Vector<ulong> noFirst = Vector.IsZero(a & mask), noSecond = Vector.IsZero(b & mask);
                faults |= Faults(Vector.AndNot(a, noFirst)) | Faults(Vector.AndNot(b, noSecond));
                idles -= noFirst & noSecond;
                noFirsts -= noFirst;
                noSeconds -= noSecond;
                firsts -= Vector.GreaterThan(a & mask, b & mask);
                seconds -= Vector.GreaterThan(b & mask, a & mask);
                if (next > last)
                {
                    break;
                }

                (a, b) = (Vectors.Load(first, next), Vectors.Load(second, next));
            }

            long idle = (long)Vector.Sum(idles);
            ulong zeros = Vector.Sum(noFirsts | (noSeconds << 32)), preferences = Vector.Sum(firsts | (seconds << 32));
            census = new Census(
                first.Length, idle, (uint)(zeros >> 32) - idle, (uint)zeros - idle,
                (uint)preferences, (uint)(preferences >> 32));
            return Vector.AndNot(faults, mask) == Vector<ulong>.Zero;
        }
    }

    /// <summary>Has the sign bit set where a double is negative, infinite or not a number.</summary>
    private static Vector<ulong> Faults(Vector<ulong> bits) =>
        bits | (bits + Vector.Create(Binary64.SignBit - Binary64.Infinity));

    private static int Bit(bool condition) => condition ? 1 : 0;
}
