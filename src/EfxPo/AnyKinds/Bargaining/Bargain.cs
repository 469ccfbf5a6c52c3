using EfxPo.AnyKinds.Problems;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>
/// Keeps the allocation Pareto optimal within the bounds, and answers one complaint after another by a trade in which
/// nobody but the envied agent loses. docs/internals/bargain.md has the terms and the reasons. Not thread-safe.
/// </summary>
internal sealed class Bargain
{
    private const int FirstBits = 44;
    private const int Patience = 3;
    private const int PatienceIfFirm = 10;
    private const int FreshStarts = 5;

    private readonly Bazaar _bazaar;
    private readonly WorkMeter _work;
    private readonly TradeProgram _program;
    private readonly Dice _dice = new();
    private Support _support;
    private List<Integer[]> _blocks = [];

    private Bargain(Bazaar bazaar, ulong[] start, Quotient[] rates, WorkMeter work)
    {
        (_bazaar, _work, _program) = (bazaar, work, new TradeProgram(bazaar, work));
        _support = Settle(start, rates);
    }

    /// <summary>Leaves the traders with the answer, and returns the prices that support it, and those of its blocks.</summary>
    /// <exception cref="ArgumentException">Nothing can meet the bounds.</exception>
    public static (Integer[] Prices, List<Integer[]> Blocks) Run(
        Bazaar bazaar, ulong[] start, Quotient[] rates, WorkMeter work)
    {
        var bargain = new Bargain(bazaar, start, rates, work);
        if (!bargain.Haggle(firmOnly: false, Patience))
        {
            bargain.AnswerFirmComplaints(bazaar.Economy);
        }

        return (bargain._support.Prices, bargain._blocks);
    }

    private void AnswerFirmComplaints(Economy economy)
    {
        // One round may be too short to make up for history. Then the best state stands, and we only seek its blocks.
        bool isDone = Haggle(firmOnly: true, economy.HasHistory ? 0 : PatienceIfFirm) || economy.HasHistory;

        // Rarely, two trades keep undoing each other.
        for (int attempt = 0; attempt < FreshStarts && !isDone; attempt++)
        {
            _support = Settle(_bazaar.Copies(), [.. _bazaar.Traders[..^1].Select(
                trader => new Quotient(1 + _dice.Below(20), trader.Top))]);
            isDone = Haggle(firmOnly: true, PatienceIfFirm);
        }
    }

    private Support Settle(ulong[] start, Quotient[] multipliers)
    {
        for (int bits = FirstBits; ; bits *= 2)
        {
            Settlement.Run(_bazaar, start, multipliers, bits, _work);
            if (_program.FindSupport(multipliers) is { } support)
            {
                return support;
            }
        }
    }

    /// <summary>
    /// Answers complaints until all that remain are blocked. Or it gives up, and goes back to the state whose largest
    /// open complaint was least.
    /// </summary>
    /// <param name="firmOnly">Whether to hear only of bundles that the claimant could take.</param>
    /// <param name="patience">Times the agents and kinds, the trades that may bring no better state.</param>
    private bool Haggle(bool firmOnly, int patience)
    {
        var complaints = new Complaints(_bazaar, firmOnly, _work);
        (Quotient Size, Support Support)? best = null;
        Quotient? goal = null;
        var sinceBest = new Stack<(Swap Swap, Integer Copies)>();
        for (int stale = 0; ; stale++)
        {
            bool largestFirst = best is null || _dice.Below(5) > 0;
            if (FindTrade(complaints, largestFirst) is not var (complaint, trade, support))
            {
                _blocks = complaints.Blocks;
                return true;
            }

            if (best is not { } known || (largestFirst && complaint.Size < known.Size))
            {
                best = (complaint.Size, _support);
                sinceBest.Clear();
            }

            // With vast supplies a complaint can shrink by one copy at a time, which is no progress.
            if (largestFirst && !(complaint.Size > goal))
            {
                (goal, stale) = (new Quotient(63 * complaint.Size.Above, 64 * complaint.Size.Below), 0);
            }

            if (stale >= patience * (_bazaar.Agents.Length + _bazaar.Kinds))
            {
                break;
            }

            _support = support;
            List<(Swap Swap, Integer Copies)> pushed = trade.Push(complaint, _bazaar, _dice);
            pushed.ForEach(sinceBest.Push);
            complaints.Update([.. pushed.Select(each => each.Swap.By).Distinct()]);
        }

        foreach ((Swap swap, Integer copies) in sinceBest)
        {
            swap.Push(-copies);
        }

        _support = best.Value.Support;
        return false;
    }

    /// <summary>Null if every complaint is blocked.</summary>
    private (Complaint, Trade, Support)? FindTrade(Complaints complaints, bool largestFirst)
    {
        while ((largestFirst ? complaints.Largest() : complaints.Any(_dice)) is { } complaint)
        {
            (Trade? trade, Support support) = _program.Answer(complaint, _support);
            if (trade is not null)
            {
                return (complaint, trade, support);
            }

            complaints.Block(support.Prices);
        }

        return null;
    }
}
