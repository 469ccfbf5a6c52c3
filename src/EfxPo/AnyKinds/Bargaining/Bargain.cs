using EfxPo.AnyKinds.Problems;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>
/// Trades envy away without ever leaving the Pareto optimal allocations within the bounds. The envied agent alone pays
/// for each trade. docs/internals/bargain.md has the terms and the reasons. Not thread-safe.
/// </summary>
internal sealed class Bargain
{
    private const int FirstBits = 44;
    private const int FreshStarts = 10;

    // With fewer, haggling takes less time than a forecast.
    private const int ManyClaimants = 24;

    // After so many steps the best state stands. That is well within the default limit, at which there is no answer.
    private const long MostSteps = WorkMeter.DefaultLimit * 2 / 3;

    private readonly Bazaar _bazaar;
    private readonly WorkMeter _work;
    private readonly Broker _broker;
    private readonly Dice _dice = new();

    private Bargain(Bazaar bazaar, WorkMeter work) =>
        (_bazaar, _work, _broker) = (bazaar, work, new Broker(bazaar, work));

    private int Size => _bazaar.Agents.Length + _bazaar.Kinds;

    private bool IsTired => _work.Spent > MostSteps;

    /// <summary>Leaves the traders holding the answer.</summary>
    /// <param name="bazaar">The traders.</param>
    /// <param name="start">The exchange's answer.</param>
    /// <param name="rates">The exchange's rates.</param>
    /// <param name="work">The meter.</param>
    /// <exception cref="ArgumentException">Nothing can meet the bounds.</exception>
    public static Deal Run(Bazaar bazaar, Equilibrium start, Fraction[] rates, WorkMeter work)
    {
        Deal deal = new Bargain(bazaar, work).Strike(start, rates);
        bazaar.Hold(deal.Copies);
        return deal;
    }

    private Deal Strike(Equilibrium start, Fraction[] rates)
    {
        Support support = Settle(new Start(start.Copies, rates));
        Complaints complaints = Hear(firmOnly: false);
        if (complaints.Claimants >= ManyClaimants && _bazaar.Economy is { AreChores: false, HasHistory: false })
        {
            support = Settle(Forecast.Make(_bazaar, start.Prices, _work));
            complaints = Hear(firmOnly: false);
        }

        Deal deal = Haggle(support, complaints, patience: 3 * Size);
        if (deal.Grievance is null)
        {
            return deal;
        }

        // One round may be too short to make up for history. Then the deal stands, and only its blocks are sought.
        _bazaar.Hold(deal.Copies);
        if (_bazaar.Economy.HasHistory)
        {
            return Haggle(deal.Support, Hear(firmOnly: true), patience: 0);
        }

        // One trade can upset many copies, which then level out by halves.
        int patience = 10 * Size * (1 + (_bazaar.Supply.Max().Bits / 4));
        deal = Haggle(deal.Support, Hear(firmOnly: true), patience);

        // Rarely, two trades keep undoing each other.
        for (int attempt = 0; attempt < FreshStarts && deal.Grievance is not null && !IsTired; attempt++)
        {
            Fraction[] multipliers =
                [.. _bazaar.Traders[..^1].Select(trader => new Fraction(1 + _dice.Below(20), trader.Top))];
            Deal fresh = Haggle(Settle(new Start(deal.Copies, multipliers)), Hear(firmOnly: true), patience);
            deal = fresh.Grievance >= deal.Grievance ? deal : fresh;
        }

        return deal;
    }

    /// <param name="firmOnly">Whether to hear only of bundles that the claimant could take.</param>
    private Complaints Hear(bool firmOnly) => new(_bazaar, firmOnly, _work);

    private Support Settle(Start start)
    {
        for (int bits = FirstBits; ; bits *= 2)
        {
            CheapestFlow.Run(_bazaar, start, bits, _work);
            if (_broker.FindSupport(start.Multipliers) is { } support)
            {
                return support;
            }
        }
    }

    /// <summary>
    /// Answers complaints until all that remain are blocked. Or it gives up, with the state whose largest open
    /// complaint was least.
    /// </summary>
    /// <param name="support">Of what the traders hold.</param>
    /// <param name="complaints">Of the same.</param>
    /// <param name="patience">How many trades in a row may bring no progress.</param>
    private Deal Haggle(Support support, Complaints complaints, int patience)
    {
        Deal? best = null;
        Fraction? goal = null;
        for (int stale = 0; ; stale++)
        {
            // A random complaint now and then breaks cycles among the largest.
            bool isLargest = best is null || _dice.Below(5) > 0;
            if (FindOpen(complaints, support, isLargest) is not var (complaint, program))
            {
                return new Deal(_bazaar.Copies(), support, complaints.Blocks, Grievance: null);
            }

            if (best is null || (isLargest && complaint.Size < best.Grievance))
            {
                best = new Deal(_bazaar.Copies(), support, Blocks: [], complaint.Size);
                _work.Spend(2L * best.Copies.Length);
            }

            // With vast supplies a complaint can shrink by one copy at a time, which is no progress.
            if (isLargest && !(complaint.Size > goal))
            {
                (goal, stale) = (new Fraction(63 * complaint.Envy, 64 * complaint.Copy), 0);
            }

            if (stale >= patience || IsTired)
            {
                return best;
            }

            support = program.Support();
            Complaint claim = isLargest || stale < 3 * Size ? complaint : Overstated(complaint, stale);
            complaints.Update(program.Trade().Push(claim, _bazaar.Economy, _dice, complaints));
        }
    }

    /// <summary>
    /// Copies that must pass through a much lighter agent do so by the spoonful, as it is envied as soon as it has
    /// any. So the longer there has been no progress, the further a trade may overshoot.
    /// </summary>
    private Complaint Overstated(Complaint complaint, int stale) =>
        complaint with { Envy = complaint.Envy << _dice.Below(stale / Size) };

    /// <summary>The largest complaint that is not blocked, or any, with its solved program; or else null.</summary>
    private (Complaint, TradeProgram)? FindOpen(Complaints complaints, Support support, bool isLargest)
    {
        while ((isLargest ? complaints.Largest() : complaints.Any(_dice)) is { } complaint)
        {
            TradeProgram program = _broker.Answer(complaint, support);
            if (!program.IsBlocked)
            {
                return (complaint, program);
            }

            complaints.Add(new Block(_bazaar, program.Prices));
        }

        return null;
    }
}
