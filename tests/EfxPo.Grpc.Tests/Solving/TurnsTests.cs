using EfxPo.Grpc.Solving;

namespace EfxPo.Grpc.Tests.Solving;

/// <summary>Each piece is named for its call, and never ends.</summary>
public class TurnsTests
{
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(2);

    private readonly Turns<char, string> _turns = new();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Calls_WithOnePieceOrMany_GetEqualShares(int cores)
    {
        Add("a1", "a2", "a3", "a4", "b1", "c1", "d1");
        Play(1000, cores);

        Assert.All(Play(1000, cores).CountBy(piece => piece[0]), share => Assert.InRange(share.Value, 245, 255));
    }

    [Fact]
    public void Call_WhoseTurnsAreLong_GetsFewer()
    {
        Add("a1", "b1");

        string[] played = Play(2000, took: piece => piece == "a1" ? 20 * Turn : Turn);

        Assert.InRange(played.Count(piece => piece == "a1"), 90, 105);
    }

    [Fact]
    public void Call_WithAPieceBegun_BeginsNoOther()
    {
        Add("a1", "a2");

        Assert.Equal(["a1"], Play(10).Distinct());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1000)]
    public void NewCall_GoesFirstWhileItIsYoungAndThenShares(int shortCallsBefore)
    {
        Add("a1", "b1");
        Play(1000);
        OldTurnsAmongShortCalls(shortCallsBefore);
        Play(2);
        Add("c1");

        Assert.Equal(["c1"], Play(8).Distinct());
        Play(100);
        Assert.InRange(Play(300).Count(piece => piece == "c1"), 99, 101);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1000)]
    public void Call_AmongEndlessShortOnes_StillGetsTurns(int turnsBefore)
    {
        Add("a1");
        Play(turnsBefore);

        Assert.InRange(OldTurnsAmongShortCalls(1000), 80, 200);
    }

    [Fact]
    public void WaitingCalls_CountsThoseWithoutATurn()
    {
        Add("a1", "a2", "b1", "c1");

        Assert.Equal((3, "a1", 2), (_turns.WaitingCalls, _turns.TakeNext(_ => true), _turns.WaitingCalls));
    }

    private void Add(params string[] pieces) => Array.ForEach(pieces, piece => _turns.Add(piece[0], piece));

    /// <summary>Each of those takes one turn, and the next comes as it ends.</summary>
    private int OldTurnsAmongShortCalls(int calls)
    {
        int turns = 0;
        for (int call = 0; call < calls; call++)
        {
            Add("z1");
            for (; _turns.TakeNext(_ => true) is { } piece and not "z1"; turns++)
            {
                _turns.End(piece[0], Turn, unfinished: piece);
            }

            _turns.End('z', Turn);
        }

        return turns;
    }

    private string[] Play(int turns, int cores = 1, Func<string, TimeSpan>? took = null)
    {
        List<string> played = [];
        for (int ended = 0; ended < turns; ended++)
        {
            while (played.Count < Math.Min(turns, ended + cores))
            {
                played.Add(_turns.TakeNext(_ => true)!);
            }

            _turns.End(played[ended][0], took?.Invoke(played[ended]) ?? Turn, unfinished: played[ended]);
        }

        return [.. played];
    }
}
