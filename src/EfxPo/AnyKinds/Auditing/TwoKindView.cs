using System.Globalization;
using System.Numerics;
using EfxPo.AnyKinds.Problems;
using EfxPo.TwoKinds.Verification;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Auditing;

/// <summary>
/// Puts an allocation in which only two kinds count to Verify's tests, which decide at any scale. They know of no
/// minimums and of no caps on chores, so a trade that they find may not fit.
/// </summary>
internal sealed class TwoKindView(Estate estate, KindPair pair)
{
    /// <summary>Null unless just two kinds are held, or have copies that somebody values.</summary>
    public static TwoKindView? Of(in Problem problem, Estate estate)
    {
        Economy economy = estate.Economy;
        bool Counts(int kind) => estate.Given[kind] > 0
            || (economy.Supply[kind] > 0
                && Enumerable.Range(0, estate.Rows).Any(row => !economy.Values.IsZero(row, kind)));

        return KindPair.Of(problem, economy, Counts) is { } pair ? new TwoKindView(estate, pair) : null;
    }

    /// <summary>Pareto optimality in whole copies, or null if it is not settled.</summary>
    public Finding? JudgeOptimal(WorkMeter work)
    {
        work.Spend(2_000L * estate.Rows);
        Share[] shares = Shares(estate.Kept);
        Finding whole = ParetoCheck.Judge(HoldingsOf(shares), pair.Supply, Completeness.Add(shares)).Whole;
        if (whole.Witness is not Witness.Trade found)
        {
            return whole;
        }

        var trade = new Barter(estate);
        foreach (Witness.Move move in found.Moves)
        {
            trade.Add(move.Row, pair.First, BigInteger.Parse(move.First, CultureInfo.InvariantCulture));
            trade.Add(move.Row, pair.Second, BigInteger.Parse(move.Second, CultureInfo.InvariantCulture));
        }

        return trade.Divisor == 1 ? trade.ToFinding() : null;
    }

    /// <summary>For goods: by property, the lowest row that may break it, or n if none does.</summary>
    public Dictionary<Guarantee, int> FirstEnvious(WorkMeter work)
    {
        work.Spend(10_000L * estate.Rows);
        Share[] shares = Shares(estate.Copies);
        (Finding envyFree, Finding ef1, Finding efx) =
            EnvyCheck.Judge(HoldingsOf(shares), Portion.ListOf(shares, pair.Agents.Terms));
        return new() { [Guarantee.EnvyFree] = Row(envyFree), [Guarantee.Efx] = Row(efx), [Guarantee.Ef1] = Row(ef1) };

        int Row(Finding finding) => finding.Witness switch
        {
            Witness.Envy envy => envy.Row,
            Witness.Undecided undecided => undecided.Row,
            _ => estate.Rows,
        };
    }

    private Holdings HoldingsOf(Share[] shares) =>
        new(pair.Agents, estate.Economy.AreChores, shares, CancellationToken.None);

    private Share[] Shares(ulong[] copies) => pair.Column(row => new Share(
        row, new Bundle(copies[estate.Economy.Cell(row, pair.First)], copies[estate.Economy.Cell(row, pair.Second)])));
}
