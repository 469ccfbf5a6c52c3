using EfxPo.Grpc.Solving;

namespace EfxPo.Grpc.Tests.Solving;

public class LaneTests
{
    [Fact]
    public async Task Pieces_ThatGiveWay_AllEndAndNeverRunMoreThanTheWidth()
    {
        using var lane = new Lane("test", width: 2);
        CancellationTokenSource[] calls = [.. Enumerable.Range(0, Lane.MostPaused + 20).Select(_ => new CancellationTokenSource())];
        int running = 0, begun = 0;

        (int Running, int Begun)[] most = await Task.WhenAll(calls.Select(call => lane.RunAsync(Work, call.Token))).WaitAsync(Wait.Patience);

        Assert.InRange(most.Max(seen => seen.Running), 1, 2);
        Assert.InRange(most.Max(seen => seen.Begun), 3, 2 + Lane.MostPaused);
        Assert.Equal(0, lane.WaitingCalls);
        Array.ForEach(calls, call => call.Dispose());

        (int, int) Work()
        {
            (int Running, int Begun) seen = (0, Interlocked.Increment(ref begun));
            for (int turn = 0; turn < 2; turn++)
            {
                seen.Running = Math.Max(seen.Running, Interlocked.Increment(ref running));
                Thread.Sleep(3);
                Interlocked.Decrement(ref running);
                Lane.GiveWay();
            }

            Interlocked.Decrement(ref begun);
            return seen;
        }
    }

    [Fact]
    public async Task Piece_CancelledWhilePaused_EndsWithoutWaitingForItsTurn()
    {
        using var lane = new Lane("test", width: 1);
        using var call = new CancellationTokenSource();
        using ManualResetEventSlim taken = new(), release = new();
        Task<bool> paused = lane.RunAsync(GiveWayUntilCancelled, call.Token);
        Task<bool> holder = lane.RunAsync(() => { taken.Set(); return release.Wait(Wait.Patience); }, CancellationToken.None);
        await Wait.UntilAsync(() => taken.IsSet);
        Assert.Equal(1, lane.WaitingCalls);

        await call.CancelAsync();

        Assert.True(await paused.WaitAsync(Wait.Patience));
        Assert.False(holder.IsCompleted);
        release.Set();
        Assert.True(await holder);

        bool GiveWayUntilCancelled()
        {
            while (!call.Token.WaitHandle.WaitOne(1))
            {
                Lane.GiveWay();
            }

            return true;
        }
    }
}
