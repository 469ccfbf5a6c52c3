using EfxPo.Arithmetic;

namespace EfxPo.Verification;

/// <summary>
/// Envy-freeness, EF1 and EFX. Each agent is compared with one bundle only: the one they like best after the drop. That
/// may be their own, which they never envy.
/// </summary>
internal static class EnvyCheck
{
    public static (Finding EnvyFree, Finding Ef1, Finding Efx) Judge(Holdings holdings)
    {
        ArraySegment<Bundle> staircase = BundleHull.Staircase(holdings);
        var whole = new BundleHull(staircase, bundle => bundle);
        var lessFirst = new BundleHull(staircase, DropFirstIfAny);
        var lessSecond = new BundleHull(staircase, bundle => DropFirstIfAny(bundle.Swapped).Swapped);

        return (
            Describe(
                FindEnvy(holdings, ifPrefersFirst: whole, otherwise: whole),
                "nobody envies another",
                ""),
            Describe(
                FindEnvy(holdings, ifPrefersFirst: lessFirst, otherwise: lessSecond),
                "any envy ends when the best good is dropped",
                " even after the best good is dropped"),
            Describe(
                FindEnvy(holdings, ifPrefersFirst: lessSecond, otherwise: lessFirst),
                "any envy ends whichever good is dropped",
                " after some one good is dropped"));
    }

    /// <summary>Drops a first good, or a second if there is none.</summary>
    private static Bundle DropFirstIfAny(Bundle bundle) =>
        bundle.First > 0 ? new Bundle(bundle.First - 1, bundle.Second) : new Bundle(0, Math.Max(bundle.Second, 1) - 1);

    private static Finding Describe(Witness.Envy? envy, string ifNone, string when) => envy is null
        ? new Finding(ifNone)
        : new Finding($"row {envy.Row} envies row {envy.EnviedRow} by {envy.Amount}{when}", envy);

    private static Witness.Envy? FindEnvy(Holdings holdings, BundleHull ifPrefersFirst, BundleHull otherwise)
    {
        (Bundle Whole, Bundle Left) Favourite(Valuation agent) =>
            (agent.First >= agent.Second ? ifPrefersFirst : otherwise).Favourite(agent);

        Holding? lowest = null;
        foreach (Holding holding in holdings)
        {
            if (holding.Precedes(lowest) && Prefers(holding.Agent, Favourite(holding.Agent).Left, holding.Bundle))
            {
                lowest = holding;
            }
        }

        if (lowest is not { } envious)
        {
            return null;
        }

        (Bundle envied, Bundle rest) = Favourite(envious.Agent);
        ExactValues values = envious.Agent.Exact;
        return new Witness.Envy(
            envious.Share,
            HolderOf(holdings, envied),
            dropped: new Bundle(envied.First - rest.First, envied.Second - rest.Second),
            values.Write(
                values.Worth(rest.First, rest.Second) - values.Worth(envious.Bundle.First, envious.Bundle.Second)));
    }

    private static Share HolderOf(Holdings holdings, Bundle bundle)
    {
        Holding? lowest = null;
        foreach (Holding holding in holdings)
        {
            lowest = holding.Bundle == bundle && holding.Precedes(lowest) ? holding : lowest;
        }

        return lowest!.Value.Share;
    }

    private static bool Prefers(Valuation agent, Bundle other, Bundle own) =>
        (other.First >= own.First, other.Second >= own.Second) switch
        {
            (true, true) =>
                (other.First > own.First && agent.First > 0) || (other.Second > own.Second && agent.Second > 0),
            (true, false) => agent.Compare(other.First - own.First, own.Second - other.Second) > 0,
            (false, true) => agent.Compare(own.First - other.First, other.Second - own.Second) < 0,
            (false, false) => false,
        };
}
