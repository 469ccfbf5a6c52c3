using System.Numerics;
using EfxPo.Arithmetic;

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

    public Census Swapped => new(Total, Idle, OnlySecond, OnlyFirst, PreferSecond, PreferFirst);

    public static Census Take(ValueColumns values, ReadOnlySpan<ulong> counts)
    {
        // The counts have been validated: no sum passes 2^63 − 1.
        unchecked
        {
            int row = 0;
            Vector<ulong> idles = default, noFirsts = default, noSeconds = default, firsts = default, seconds = default;
            while (Vector.IsHardwareAccelerated && counts.IsEmpty && row <= values.Rows - Vector<ulong>.Count)
            {
                // A true lane is −1, so subtracting it counts.
                (Vector<ulong> a, Vector<ulong> b) = values.VectorsAt(row);
                idles -= Vector.IsZero(a | b);
                noFirsts -= Vector.IsZero(a);
                noSeconds -= Vector.IsZero(b);
                firsts -= Vector.GreaterThan(a, b);
                seconds -= Vector.GreaterThan(b, a);
                row += Vector<ulong>.Count;
            }

            long total = row, idle = Sum(idles), noFirst = Sum(noFirsts), noSecond = Sum(noSeconds);
            long preferFirst = Sum(firsts), preferSecond = Sum(seconds);
            for (; row < values.Rows; row++)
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

    private static long Sum(Vector<ulong> lanes) => (long)Vector.Sum(lanes);

    private static int Bit(bool condition) => condition ? 1 : 0;
}
