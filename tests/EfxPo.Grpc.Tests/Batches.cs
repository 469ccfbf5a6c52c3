using CsCheck;

namespace EfxPo.Grpc.Tests;

/// <summary>Generators of instances on the wire, under every combination of weights, caps and rules.</summary>
internal static class Batches
{
    private static readonly Gen<ulong> Weights = Gen.Frequency((20, Gen.ULong[1, 4]), (1, Gen.ULong[1, ulong.MaxValue]));
    private static readonly Gen<ulong> Caps = Gen.Frequency((5, Gen.ULong[0, 9]), (1, Gen.Const(Agents.NoCap)));

    /// <summary>Valid instances that have the same lists of weights and caps and the same rules, as columns must.</summary>
    public static Gen<V1.Instance[]> Alike(Gen<Case> cases, int least, int most) =>
        from lists in Gen.OneOf(Gen.Const(0), Gen.Int[0, 15])
        from chores in Gen.Int[0, 3].Select(n => n == 0 && lists < 2)
        from lottery in Gen.OneOf(Gen.Const(0UL), Gen.Const(0UL), Gen.ULong)
        from batch in cases.SelectMany(c => One(c, lists, new Rules { Chores = chores, Lottery = c.Counts is null ? lottery : 0 })).Array[least, most]
        select batch;

    public static Gen<V1.Instance> Single(Gen<Case> cases) => Alike(cases, 1, 1).Select(batch => batch[0]);

    private static Gen<V1.Instance> One(Case plain, int lists, Rules rules)
    {
        Gen<ulong[]> List(Gen<ulong> numbers, int bit) => numbers.Array[(lists >> bit) % 2 * plain.Rows];
        return Gen.Select(List(Weights, 0), List(Caps, 1), List(Caps, 2), List(Caps, 3), (weights, firsts, seconds, totals) =>
            (plain with { Weights = weights, FirstCaps = firsts, SecondCaps = seconds, TotalCaps = totals, Rules = rules }).ToWire());
    }
}
