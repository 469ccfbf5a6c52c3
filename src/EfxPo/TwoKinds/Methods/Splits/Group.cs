using System.Runtime.CompilerServices;
using EfxPo.Arithmetic;
using EfxPo.TwoKinds.Answers;

namespace EfxPo.TwoKinds.Methods.Splits;

/// <summary>The agents of a run, by the two at its ends: all that a check of it needs.</summary>
internal readonly record struct Group(Bundle Bundle, Valuation Lowest, Valuation Highest, bool IsAlone)
{
    /// <summary>Whether nobody in the groups strongly envies the bundle of any run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AreEfx(ReadOnlySpan<Group> groups, ReadOnlySpan<Run> runs, bool areChores)
    {
        foreach (ref readonly Group group in groups)
        {
            foreach ((_, Bundle other) in runs)
            {
                // To envy with chores is to find one's own bundle the greater, as one finds another's with goods.
                (Bundle lesser, Bundle greater) = areChores ? (other, group.Bundle) : (group.Bundle, other);

                // Where the greater has more seconds, envy rises with the ratio. Any other envy falls with it.
                Valuation keenest = greater.Second > lesser.Second ? group.Highest : group.Lowest;
                if (keenest.StronglyEnvies(lesser, greater))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Swaps the kinds, in place.</summary>
    public static Span<Group> Mirror(Span<Group> groups)
    {
        groups.Reverse();
        foreach (ref Group group in groups)
        {
            group = new Group(group.Bundle.Swapped, group.Highest.Swapped, group.Lowest.Swapped, group.IsAlone);
        }

        return groups;
    }
}

/// <summary>Room for the groups of any <see cref="Runs"/>.</summary>
[InlineArray(Runs.Most)]
internal struct Groups
{
    private Group _element;
}
