using System.Runtime.CompilerServices;

namespace EfxPo.Work;

/// <summary>
/// Counts the work of one answer, and ends it when it is cancelled or past its limit. The count depends on the input
/// alone, so a problem is refused on every replica or on none. Not thread-safe.
/// </summary>
/// <param name="limit">The most steps. A step is meant to take an ordinary core about a nanosecond.</param>
/// <param name="cancellation">Looked at about every 0.1 ms.</param>
internal sealed class WorkMeter(long limit, CancellationToken cancellation)
{
    public const long DefaultLimit = 60_000_000_000;

    private const long StepsBetweenLooks = 100_000;

    private long _nextLook;

    /// <summary>Called at each look, so that a server can share its processor between answers.</summary>
    public Action? GiveWay { get; init; }

    public long Spent { get; private set; }

    /// <summary>What is left, for a method that keeps its own meter.</summary>
    public Allowance Remainder => new(limit - Spent, cancellation, GiveWay);

    /// <exception cref="WorkLimitException">The limit is passed.</exception>
    /// <exception cref="OperationCanceledException">The token was cancelled.</exception>
    public void Spend(long steps)
    {
        Spent += steps;
        if (Spent >= _nextLook)
        {
            Look();
        }
    }

    /// <summary>Pays for a loop ahead, a stretch at a time, where a turn is too short to pay for itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SpendInLoop(int turn, int turns, long stepsEach)
    {
        const int Stretch = 1024;
        if ((turn & (Stretch - 1)) == 0)
        {
            Spend(stepsEach * Math.Min(Stretch, turns - turn));
        }
    }

    /// <summary>Refuses at once what is known to take at least so many more steps, if that passes the limit.</summary>
    public void Expect(long steps)
    {
        if (steps > limit - Spent)
        {
            throw new WorkLimitException($"the answer takes more than {limit} steps of work");
        }
    }

    private void Look()
    {
        GiveWay?.Invoke();
        cancellation.ThrowIfCancellationRequested();
        Expect(0);
        _nextLook = Spent + Math.Min(StepsBetweenLooks - 1, limit - Spent) + 1;
    }
}
