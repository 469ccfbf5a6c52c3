using System.Numerics;
using System.Runtime.CompilerServices;

namespace EfxPo.TwoKinds.Methods.Market;

/// <summary>
/// An agent's way from the empty bundle, a copy at a time, in three legs. Each step costs more than nothing, and no
/// bundle on the way could be bettered for the same money. It ends when the agent wants no more.
/// </summary>
/// <typeparam name="T">An unsigned integer that can count all the steps.</typeparam>
/// <param name="Weight">The agent's weight.</param>
/// <param name="LeansToFirsts">Which kind it takes first.</param>
/// <param name="Leaning">The steps that take the kind that it leans to.</param>
/// <param name="Other">Then those that take the other kind.</param>
/// <param name="Upgrades">Then those that hand back one of the former for one of the latter.</param>
internal readonly record struct Path<T>(ulong Weight, bool LeansToFirsts, T Leaning, T Other, T Upgrades)
    where T : unmanaged, IBinaryInteger<T>
{
    public T Length => Leaning + Other + Upgrades;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T UpgradesAmong(T steps) => unchecked(steps - T.Min(steps, Leaning + Other));

    /// <summary>What the agent holds after so many steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Copies After(T steps)
    {
        // Each difference takes a part from its whole.
        T taken = T.Min(steps, Leaning);
        var leaning = Int128.CreateTruncating(unchecked(taken - UpgradesAmong(steps)));
        var other = Int128.CreateTruncating(unchecked(steps - taken));
        return LeansToFirsts ? new Copies(leaning, other) : new Copies(other, leaning);
    }

    /// <summary>The step that follows so many.</summary>
    public Step StepAfter(T steps) =>
        steps < Leaning ? LeansToFirsts ? Step.First : Step.Second
        : steps < Leaning + Other ? LeansToFirsts ? Step.Second : Step.First
        : LeansToFirsts ? Step.UpgradeToSecond : Step.UpgradeToFirst;

    /// <summary>The length of the leg that has the step after so many.</summary>
    public T LengthOfLegAfter(T steps) => steps < Leaning ? Leaning : steps < Leaning + Other ? Other : Upgrades;

    /// <summary>The steps that start from a bundle which costs less than a budget.</summary>
    public T StepsBelow<TCost>(TCost budget, TCost first, TCost second)
        where TCost : IBinaryInteger<TCost>
    {
        static TCost Ceiling(TCost x, TCost y) => unchecked((x + y - TCost.One) / y);

        // Each product and difference is within the budget.
        unchecked
        {
            (TCost leaning, TCost other) = LeansToFirsts ? (first, second) : (second, first);
            TCost steps = Ceiling(budget, leaning), length = TCost.CreateTruncating(Leaning);
            if (steps <= length)
            {
                return T.CreateTruncating(steps);
            }

            budget -= length * leaning;
            (steps, length) = (Ceiling(budget, other), TCost.CreateTruncating(Other));
            if (steps <= length || T.IsZero(Upgrades))
            {
                return Leaning + T.CreateTruncating(TCost.Min(steps, length));
            }

            steps = Ceiling(budget - (length * other), other - leaning);
            return Leaning + Other + T.CreateTruncating(TCost.Min(steps, TCost.CreateTruncating(Upgrades)));
        }
    }
}

/// <summary>What a step takes. At any one price, upgrades go one way only: to the dearer kind.</summary>
internal enum Step : byte
{
    First,
    UpgradeToFirst,
    Second,
    UpgradeToSecond,
}

internal static class Steps
{
    public const int Kinds = 4;

    public static bool TakesFirst(this Step step) => step < Step.Second;

    public static Copies Change(this Step step) => step switch
    {
        Step.First => new Copies(1, 0),
        Step.UpgradeToFirst => new Copies(1, -1),
        Step.Second => new Copies(0, 1),
        _ => new Copies(-1, 1),
    };
}
