using System.Numerics;

namespace EfxPo.Testing;

/// <summary>The properties as the textbook defines them: agent by agent, in big integers, sharing no solver code.</summary>
public static class Definitions
{
    public static BigInteger Worth((BigInteger A, BigInteger B) agent, Bundle bundle) =>
        (agent.A * bundle.First) + (agent.B * bundle.Second);

    public static bool IsComplete(Bundle supply, IReadOnlyList<Bundle> bundles) =>
        bundles.Aggregate(BigInteger.Zero, (sum, bundle) => sum + bundle.First) == supply.First
        && bundles.Aggregate(BigInteger.Zero, (sum, bundle) => sum + bundle.Second) == supply.Second;

    public static bool StronglyEnvies((BigInteger A, BigInteger B) agent, Bundle own, Bundle other)
    {
        BigInteger envy = Worth(agent, other) - Worth(agent, own);
        return (other.First > 0 && envy > agent.A) || (other.Second > 0 && envy > agent.B);
    }

    public static bool IsEfx(IReadOnlyList<(BigInteger A, BigInteger B)> agents, IReadOnlyList<Bundle> bundles)
    {
        Bundle[] distinct = [.. bundles.Distinct()];
        return !agents.Where((agent, i) => distinct.Any(other => StronglyEnvies(agent, bundles[i], other))).Any();
    }

    /// <summary>Tries every way to leave nobody worse off, for the one with the most welfare. For small supplies.</summary>
    public static bool IsParetoOptimal(
        IReadOnlyList<(BigInteger A, BigInteger B)> agents, Bundle supply, IReadOnlyList<Bundle> bundles)
    {
        var gains = new Dictionary<Bundle, BigInteger> { [supply] = 0 };
        for (int i = 0; i < agents.Count; i++)
        {
            var next = new Dictionary<Bundle, BigInteger>();
            foreach (Bundle taken in Parts(supply))
            {
                BigInteger gain = Worth(agents[i], taken) - Worth(agents[i], bundles[i]);
                foreach ((Bundle left, BigInteger soFar) in gain < 0 ? [] : gains)
                {
                    if (taken.First <= left.First && taken.Second <= left.Second)
                    {
                        var rest = new Bundle(left.First - taken.First, left.Second - taken.Second);
                        next[rest] = BigInteger.Max(next.GetValueOrDefault(rest), soFar + gain);
                    }
                }
            }

            gains = next;
        }

        return gains.Values.All(gain => gain == 0);
    }

    /// <summary>The rows by a full, stable sort: idle ones first, then by ascending ratio.</summary>
    public static int[] RankOrder(IReadOnlyList<(BigInteger A, BigInteger B)> agents) =>
    [
        .. Enumerable.Range(0, agents.Count)
            .OrderBy(row => agents[row] != (0, 0))
            .ThenBy(row => agents[row], Comparer<(BigInteger A, BigInteger B)>.Create((x, y) => (x.B * y.A).CompareTo(y.B * x.A))),
    ];

    public static IEnumerable<Bundle> Parts(Bundle supply) =>
        from first in Enumerable.Range(0, (int)supply.First + 1)
        from second in Enumerable.Range(0, (int)supply.Second + 1)
        select new Bundle((ulong)first, (ulong)second);
}
