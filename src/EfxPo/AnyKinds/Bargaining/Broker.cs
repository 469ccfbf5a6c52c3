using System.Diagnostics;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>
/// Solves one <see cref="TradeProgram"/> after another. Each is much like the last, so it first tries the rows that
/// were tight there, and first asks the traders who objected there. Not thread-safe.
/// </summary>
internal sealed class Broker(Bazaar bazaar, WorkMeter work)
{
    private readonly Trader[] _order = [.. bazaar.Traders];
    private readonly Pins _pins = new(bazaar.Kinds, work);
    private List<Row> _tight = [];

    /// <summary>Null if no multipliers support the allocation.</summary>
    /// <param name="multipliers">Above 0. The support's are as near to them as the allocation allows.</param>
    public Support? FindSupport(Fraction[] multipliers)
    {
        int shift = Support.Bits - multipliers.Min(multiplier => multiplier.Bits);
        Integer[] floors = Array.ConvertAll(multipliers, each => (each.Numerator << shift) / each.Denominator);
        var program = SetUp(floors, complaint: null);
        return Solve(program) ? program.Support() : null;
    }

    /// <summary>The complaint's program, solved. It is of use only until the next.</summary>
    public TradeProgram Answer(Complaint complaint, Support present)
    {
        // With the holder's multiplier rounded up, and the others down, the present prices are feasible.
        Integer[] floors = [.. present.Multipliers];
        floors[complaint.Holder] += 1;

        AskFirst(Array.IndexOf(_order, bazaar.Traders[complaint.Holder]));
        AskFirst(Array.IndexOf(_order, bazaar.Traders[complaint.Claimant]));
        var program = SetUp(floors, complaint);
        return Solve(program) ? program : throw new UnreachableException("The bargain lost its support.");
    }

    private TradeProgram SetUp(Integer[] floors, Complaint? complaint)
    {
        _pins.Release();
        _tight.FindAll(row => row.IsPin).ForEach(_pins.Add);

        // Only the holder, whose multiplier cannot rise, has rows that go downward.
        _tight.RemoveAll(row => row.IsPin || !row.IsOpen || (row.Gain.Sign < 0 && row.Agent != complaint?.Holder));
        return new TradeProgram(bazaar, _pins, floors, complaint, work);
    }

    private bool Solve(TradeProgram program)
    {
        while (program.FindObjection(_order, out int place) is { } row)
        {
            AskFirst(place);
            if (!program.Impose(row) || !MeetOldRows(program))
            {
                return false;
            }
        }

        _tight = program.IsBlocked ? _tight : [.. program.TightRows];
        return true;
    }

    private bool MeetOldRows(TradeProgram program)
    {
        for (int met = 0, place = 0; met < _tight.Count; met++, place = (place + 1) % _tight.Count)
        {
            if (program.Breaks(_tight[place]))
            {
                if (!program.Impose(_tight[place]))
                {
                    return false;
                }

                met = 0;
            }
        }

        return true;
    }

    private void AskFirst(int place)
    {
        Trader trader = _order[place];
        Array.Copy(_order, 0, _order, 1, place);
        _order[0] = trader;
    }
}
