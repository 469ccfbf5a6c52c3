namespace EfxPo.Benchmarks.Rivals;

/// <summary>The agents take turns, and each takes the remaining good that it likes best.</summary>
internal static class RoundRobin
{
    public static Bundle[] Solve(Problem problem)
    {
        var bundles = new Bundle[problem.Agents];
        (ulong firsts, ulong seconds) = problem.Supply;
        for (int i = 0; firsts + seconds > 0; i = i + 1 == bundles.Length ? 0 : i + 1)
        {
            bool takesFirst = seconds == 0 || (firsts > 0 && problem.First[i] >= problem.Second[i]);
            (ulong first, ulong second) = takesFirst ? (1UL, 0UL) : (0UL, 1UL);
            bundles[i] = new Bundle(bundles[i].First + first, bundles[i].Second + second);
            (firsts, seconds) = (firsts - first, seconds - second);
        }

        return bundles;
    }
}
