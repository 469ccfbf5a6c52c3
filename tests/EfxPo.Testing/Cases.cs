using CsCheck;

namespace EfxPo.Testing;

/// <summary>Generators of instances, rich in ties, zeros and extremes.</summary>
public static class Cases
{
    public static Gen<(ulong, ulong)> SmallIntegers { get; } = Gen.Select(Gen.ULong[0, 9], Gen.ULong[0, 9]);

    public static Gen<(ulong, ulong)> PositiveIntegers { get; } = Gen.Select(Gen.ULong[1, 4], Gen.ULong[1, 30]);

    public static Gen<ulong> Huge { get; } =
        Gen.OneOf(Gen.ULong, Gen.ULong[ulong.MaxValue - 5, ulong.MaxValue], Gen.ULong[0, 3]);

    public static Gen<double> AnyDouble { get; } = Gen.OneOf(
        Gen.ULong[0, 0x7FEF_FFFF_FFFF_FFFF].Select(BitConverter.UInt64BitsToDouble),
        Gen.ULong[0, 300].Select(BitConverter.UInt64BitsToDouble),
        Gen.Int[0, 30].Select(tenths => tenths / 10.0),
        Gen.Const(double.MaxValue));

    /// <summary>Small enough for <see cref="Definitions.IsParetoOptimal"/>.</summary>
    public static Gen<Case> Tiny { get; } =
        Gen.Select(Supplies(12, 6), Gen.OneOf(SmallIntegers, PositiveIntegers).Array[1, 5], Case.Of);

    public static Gen<Case> Cohorts { get; } =
        from rows in SmallIntegers.Array[1, 40]
        from counts in Gen.ULong[0, 6].Array[rows.Length].Where(counts => counts.Any(count => count > 0))
        from supply in Supplies(300, 120)
        select Case.Of(supply, rows) with { Counts = counts };

    public static Gen<Bundle> Supplies(ulong mostFirst, ulong mostSecond) =>
        Gen.Select(Gen.ULong[0, mostFirst], Gen.ULong[0, mostSecond], Gen.Bool, (first, second, swap) =>
            swap ? new Bundle(second, first) : new Bundle(first, second));

    /// <summary>Every kind of value and supply, with up to so many rows.</summary>
    public static Gen<Case> Any(int mostRows)
    {
        Gen<Bundle> supplies = Gen.OneOf(
            Supplies(12 * (ulong)mostRows, 3 * (ulong)mostRows), Gen.Select(Huge, Huge, (a, b) => new Bundle(a, b)));
        Gen<double> unit = Gen.Long[1, 1L << 53].Select(numerator => numerator / (double)(1L << 53));
        Gen<Case> Integers(Gen<(ulong, ulong)> row) => Gen.Select(supplies, row.Array[1, mostRows], Case.Of);
        Gen<Case> Doubles(Gen<(double, double)> row) => Gen.Select(supplies, row.Array[1, mostRows], Case.Of);

        return Gen.OneOf(
            Integers(SmallIntegers),
            Integers(PositiveIntegers),
            Integers(Gen.Select(Huge, Huge)),
            Doubles(Gen.Select(unit, unit)),
            Doubles(Gen.Select(AnyDouble, AnyDouble)),
            Doubles(Gen.Select(Gen.Int[1, 40], Gen.Int[1, 4], (a, ratio) => (a / 10.0, a * ratio / 10.0))),
            Doubles(unit.Select(a => (a, 3 * a))));
    }

    /// <summary>Gives the cases weights, caps or both, as goods; or makes them chores, with weights or without.</summary>
    public static Gen<Case> WithTerms(this Gen<Case> cases, Gen<ulong>? weight = null, Gen<ulong>? cap = null)
    {
        weight ??= Gen.ULong[1, 5];
        cap ??= Gen.ULong[0, 6];
        Gen<ulong[]?> Perhaps(Gen<ulong> value, int rows) =>
            Gen.Select(Gen.Int[0, 4], value.Array[rows], (kind, list) => kind switch
            {
                0 or 1 => null,
                2 => [.. list.Select(_ => list[0])],
                _ => list,
            });
        Gen<ulong> capOrNone = Gen.Frequency((3, cap), (1, Gen.Const(Agents.NoCap)));

        return
            from instance in cases
            from weights in Gen.OneOf(Perhaps(weight, instance.Rows), weight.Array[instance.Rows].Select(ulong[]? (list) => list))
            from caps in Perhaps(capOrNone, instance.Rows).Array[3]
            from kind in Gen.Int[0, 4]
            select kind == 0
                ? instance with { Weights = weights, Rules = new Rules { Chores = true } }
                : instance with { Weights = weights, FirstCaps = caps[0], SecondCaps = caps[1], TotalCaps = caps[2] };
    }

    /// <summary>The same samples on every run. CsCheck's own seed fixes only the first.</summary>
    public static IEnumerable<T> Seeded<T>(this Gen<T> generator, int count, ulong seed = 1)
    {
        var random = new PCG(1, seed);
        for (int i = 0; i < count; i++)
        {
            yield return generator.Generate(random, null, out _);
        }
    }

    /// <summary>Checks a property on seeded samples, and shows the one that fails it.</summary>
    public static void ForAll<T>(this Gen<T> generator, int count, Action<T> property)
    {
        foreach (T sample in generator.Seeded(count))
        {
            try
            {
                property(sample);
            }
            catch (Exception failure)
            {
                throw new CsCheckException($"Failed on {Check.Print(sample)}", failure);
            }
        }
    }
}
