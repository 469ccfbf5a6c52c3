using EfxPo.AnyKinds.Problems;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Auditing;

/// <summary>
/// Audits an allocation of any number of kinds, each property by the cheapest argument that settles it. It shares no
/// code with the methods that divide, but for the solver of linear programs. docs/internals/audit.md has the proofs.
/// </summary>
internal sealed class Examiner
{
    // Each argument has a ration of steps, so that a hopeless one leaves enough for the others.
    private const long ForEnvy = 5_000_000_000;
    private const long ForPrices = 20_000_000_000;
    private const long ForTraders = 100_000_000;
    private const long ForSearch = 2_000_000_000;

    // Below this many rows, all pairs take less than Verify's test of envy.
    private const int ManyRows = 1_000;

    private static readonly Finding OutOfWork = Testimony.Unknown("the check ran out of its budget of work");

    private readonly Estate _estate;
    private readonly TwoKindView? _twoKinds;
    private readonly WorkMeter _work;

    /// <param name="problem">Valid, and without a lottery.</param>
    /// <param name="economy">Its standard form.</param>
    /// <param name="copies">Row by row.</param>
    /// <param name="work">A check that would pass its limit ends as unknown.</param>
    public Examiner(in Problem problem, Economy economy, ulong[] copies, WorkMeter work)
    {
        (_estate, _work) = (new Estate(economy, copies), work);
        _twoKinds = TwoKindView.Of(problem, _estate);
    }

    public ProblemAudit Judge()
    {
        Finding? wrongTotal = BoundsAudit.FindWrongTotal(_estate);
        Finding bounds = BoundsAudit.JudgeBounds(_estate);
        Finding? fault = wrongTotal ?? (bounds.Holds ? null : bounds);
        Finding? proportional = Within(ForEnvy, work => EntitlementAudit.JudgeProportional(_estate, work));
        (Finding whole, Finding fractional) = fault is null ? JudgeOptimal() : (fault, fault);
        (Finding envyFree, Finding efx, Finding ef1) = JudgeEnvy();
        return new ProblemAudit
        {
            Complete = wrongTotal ?? BoundsAudit.JudgeLeftOver(_estate),
            WithinBounds = bounds,
            EnvyFree = envyFree,
            Efx = efx,
            Ef1 = ef1,
            Balanced = ef1.Holds ? ef1
                : ef1.IsUnknown ? OutOfWork
                : fault ?? Within(ForPrices, work => EntitlementAudit.JudgeBalanced(_estate, work)) ?? OutOfWork,
            Proportional = proportional ?? OutOfWork,
            ParetoOptimal = whole,
            FractionallyParetoOptimal = fractional,
        };
    }

    private (Finding EnvyFree, Finding Efx, Finding Ef1) JudgeEnvy()
    {
        // Under caps no yardstick rules much out, and two kinds are the only case that is divided at this scale.
        bool isHard = _estate is { Rows: > ManyRows, Economy: { HasCaps: true, AreChores: false } };
        Dictionary<Guarantee, int>? firstRows = isHard ? Within(ForEnvy, work => _twoKinds?.FirstEnvious(work)) : null;
        Finding envyFree = JudgeOne(Guarantee.EnvyFree, stronger: null), efx = JudgeOne(Guarantee.Efx, envyFree);
        return (envyFree, efx, JudgeOne(Guarantee.Ef1, efx));

        Finding JudgeOne(Guarantee property, Finding? stronger) => stronger is { Holds: true }
            ? new Finding(EnvyAudit.Holds(_estate, property))
            : Within(ForEnvy, work => new EnvyAudit(_estate, property, work).Judge(firstRows?[property] ?? 0))
                ?? OutOfWork;
    }

    private (Finding Whole, Finding Fractional) JudgeOptimal()
    {
        var noRing = new Finding("nobody may hold two copies, and no ring of swaps helps anyone without a loss");
        Finding? rings = Within(ForPrices, work => SwapRing.Find(_estate, work)?.ToFinding() ?? noRing);
        if (rings != noRing)
        {
            return (rings ?? OutOfWork, rings ?? OutOfWork);
        }

        bool isOneEach = Enumerable.Range(0, _estate.Rows).All(row => _estate.Economy.TotalCap(row) <= 1);
        Barter? trade = null;
        Finding fractional = Within(isOneEach ? ForSearch : ForPrices, work => (trade = FindCutTrade(work))?.ToFinding()
            ?? new Finding("nothing is wasted, and there are prices at which nobody would trade")) ?? OutOfWork;
        Finding whole = fractional.Holds ? new Finding($"it is so even if {_estate.Noun}s could be cut")
            : isOneEach ? noRing
            : fractional.Witness is Witness.Evidence { Divisor: "" } ? fractional
            : JudgeWhole(trade?.Rows ?? []);
        return (whole, whole.Witness is Witness.Evidence ? whole : fractional);
    }

    /// <summary>An improvement if copies could be cut, or null if prices show that there is none.</summary>
    private Barter? FindCutTrade(WorkMeter work) => new RateGraph(_estate, work).HasPrices(out Barter? cycle) ? null
        : cycle?.Divisor is not null ? cycle
        : new SupportProgram(_estate, work).Improve();

    /// <param name="traders">Those who would trade parts of copies are the likeliest to trade whole ones.</param>
    private Finding JudgeWhole(int[] traders)
    {
        int[] everyone = [.. Enumerable.Range(0, _estate.Rows)];
        var noTrade = new Finding("nothing is wasted, and an exact search found no trade");

        // Bounds only forbid trades, and without them the search can skip more.
        Finding? WithoutBounds(WorkMeter work) => _estate.Economy.IsBounded
            && new Estate(_estate.Economy.WithBansOnly(), _estate.Copies) is var free
            && ImprovementSearch.Find(free, everyone, work) is null ? noTrade : null;

        return Within(ForSearch, work => _twoKinds?.JudgeOptimal(work))
            ?? Within(ForTraders, work => ImprovementSearch.Find(_estate, traders, work)?.ToFinding())
            ?? Within(ForSearch, WithoutBounds)
            ?? Within(ForSearch, work => ImprovementSearch.Find(_estate, everyone, work)?.ToFinding() ?? noTrade)
            ?? Testimony.Unknown(
                "no prices prove it, and the search for a trade of whole copies ran out of its budget");
    }

    /// <summary>The result of an argument, or null if it would pass its ration or the audit's own limit.</summary>
    private T? Within<T>(long steps, Func<WorkMeter, T?> argue)
        where T : class
    {
        long passedOn = 0;
        WorkMeter ration = null!;
        ration = new WorkMeter(steps, CancellationToken.None) { GiveWay = PassOn };
        try
        {
            _work.Expect(0);
            T? result = argue(ration);
            PassOn();
            return result;
        }
        catch (WorkLimitException)
        {
            return null;
        }

        void PassOn()
        {
            (long due, passedOn) = (Math.Min(ration.Spent, steps) - passedOn, Math.Min(ration.Spent, steps));
            _work.Spend(due);
        }
    }
}
