using System.Runtime.CompilerServices;
using EfxPo.Arithmetic;
using EfxPo.TwoKinds.Answers;

namespace EfxPo.TwoKinds.Methods.Splits;

/// <summary>The agents of a run, by the two at its ends: all that a check of it needs.</summary>
internal readonly record struct Group(Bundle Bundle, Valuation Lowest, Valuation Highest, bool IsAlone)
{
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
