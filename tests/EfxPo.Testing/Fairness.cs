using System.Numerics;

namespace EfxPo.Testing;

/// <summary>
/// The definitions under weights, caps and chores: pair by pair, in big integers, sharing no solver code. The case has
/// one agent a row, and the bundles are by row.
/// </summary>
public sealed class Fairness(Case instance, IReadOnlyList<Bundle> bundles)
{
    private readonly (BigInteger A, BigInteger B)[] _values = instance.ExactValues();

    private IEnumerable<int> Everyone => Enumerable.Range(0, instance.Rows);

    public bool IsWithinCaps => Everyone.All(i => Fits(i, bundles[i].First, bundles[i].Second));

    /// <summary>The supply less what is given out.</summary>
    public (BigInteger First, BigInteger Second) LeftOver => bundles.Aggregate(
        (First: (BigInteger)instance.Supply.First, Second: (BigInteger)instance.Supply.Second),
        (left, bundle) => (left.First - bundle.First, left.Second - bundle.Second));

    /// <summary>Every chore is taken; or no good is left that someone values and has room for.</summary>
    public bool IsComplete => LeftOver is var (first, second) && (instance.Rules.Chores
        ? first == 0 && second == 0
        : first >= 0 && second >= 0 && !Everyone.Any(i =>
            (first > 0 && _values[i].A > 0 && Fits(i, bundles[i].First + BigInteger.One, bundles[i].Second))
            || (second > 0 && _values[i].B > 0 && Fits(i, bundles[i].First, bundles[i].Second + BigInteger.One))));

    public bool IsEnvyFree => Everyone.All(i => Everyone.All(j => !Envies(i, j, default)));

    public bool IsEf1 => Everyone.All(i => Everyone.All(j => !Envies(i, j, default) || Drops(i, j).Any(drop => !Envies(i, j, drop))));

    public bool IsEfx => Everyone.All(i => Everyone.All(j => Drops(i, j).All(drop => !Envies(i, j, drop))));

    /// <summary>Whether i envies j once a copy is dropped: a good of j's, or a chore of i's own.</summary>
    public bool Envies(int i, int j, Bundle dropped)
    {
        (Bundle own, Bundle other) = (bundles[i], bundles[j]);
        return instance.Rules.Chores
            ? Worth(i, Less(own, dropped), Weight(j), 1) > Worth(i, other, Weight(i), 1)
            : Worth(i, Less(other, dropped), Weight(i), Weight(j)) > Worth(i, own, Weight(j), Weight(j));
    }

    /// <summary>Tries every way within the caps to leave nobody worse off. For small supplies.</summary>
    public bool IsParetoOptimal()
    {
        // Chores are goods with their signs turned: the aim is to take as many seconds as possible, not as few.
        int sign = instance.Rules.Chores ? -1 : 1, firsts = (int)instance.Supply.First, seconds = (int)instance.Supply.Second;
        const int Never = int.MaxValue / 4;

        // By the firsts taken so far: the best total of seconds, and the same if someone is strictly better off.
        (int Weak, int Strict)[] best = [(0, Never), .. Enumerable.Repeat((Never, Never), firsts)];
        foreach (int i in Everyone)
        {
            (int Weak, int Strict)[] next = [.. Enumerable.Repeat((Never, Never), firsts + 1)];
            BigInteger now = Worth(i, bundles[i], 1, 1);
            for (int x = 0; x <= firsts; x++)
            {
                (int weak, int strict) = (Never, Never);
                for (int y = 0; y <= seconds && Fits(i, x, y); y++)
                {
                    int gain = sign * ((_values[i].A * x) + (_values[i].B * y)).CompareTo(now);
                    (weak, strict) = (gain >= 0 ? Math.Min(weak, sign * y) : weak, gain > 0 ? Math.Min(strict, sign * y) : strict);
                }

                for (int before = 0; before + x <= firsts; before++)
                {
                    ref (int Weak, int Strict) total = ref next[before + x];
                    total.Weak = Math.Min(total.Weak, best[before].Weak + weak);
                    total.Strict = Math.Min(total.Strict, Math.Min(best[before].Strict + weak, best[before].Weak + strict));
                }
            }

            best = next;
        }

        return (instance.Rules.Chores ? best[^1].Strict : best.Min(total => total.Strict)) > sign * seconds;
    }

    private static Bundle Less(Bundle bundle, Bundle part) => new(bundle.First - part.First, bundle.Second - part.Second);

    private static BigInteger Cut(BigInteger amount, ulong[]? caps, int i, BigInteger unit) =>
        caps is null || caps[i] == Agents.NoCap ? amount : BigInteger.Min(amount, caps[i] * unit);

    private BigInteger Weight(int i) => instance.Weights?[i] ?? 1;

    private IEnumerable<Bundle> Drops(int i, int j) => new Bundle[] { new(1, 0), new(0, 1) }
        .Where(drop => bundles[instance.Rules.Chores ? i : j] is var from && from.First >= drop.First && from.Second >= drop.Second);

    private bool Fits(int i, BigInteger x, BigInteger y) =>
        Cut(x, instance.FirstCaps, i, 1) == x && Cut(y, instance.SecondCaps, i, 1) == y && Cut(x + y, instance.TotalCaps, i, 1) == x + y;

    /// <summary>The worth of the best part of bundle · times / unit that fits i's caps, multiplied by the unit.</summary>
    private BigInteger Worth(int i, Bundle bundle, BigInteger times, BigInteger unit)
    {
        BigInteger x = Cut(bundle.First * times, instance.FirstCaps, i, unit), y = Cut(bundle.Second * times, instance.SecondCaps, i, unit);
        BigInteger room = Cut(x + y, instance.TotalCaps, i, unit);
        (BigInteger a, BigInteger b) = _values[i];
        BigInteger better = BigInteger.Min(a >= b ? x : y, room);
        return (BigInteger.Max(a, b) * better) + (BigInteger.Min(a, b) * (room - better));
    }
}
