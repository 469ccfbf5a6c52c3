using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EfxPo.Arithmetic;
using EfxPo.Memory;
using EfxPo.Work;

namespace EfxPo.TwoKinds.Methods.Market;

/// <summary>
/// Finds the level at which the agents' steps, taken in order, first go past a goal, without taking them one by one. It
/// tries one level after another, each between the highest that fell short and the lowest that went too far. A party
/// with no step between those two is out of doubt, and is not looked at again. Its properties tell the latest result.
/// </summary>
internal sealed class LevelSearch<T>(Line<T> line, WorkMeter work) : IDisposable
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly Doubt[] _doubts = Buffers<Doubt>.Rent(line.Parties);
    private readonly LevelGuesser _guesser = new(line.TotalWeight);
    private int _count;
    private ulong _draws;

    // What the parties hold that are out of doubt.
    private Copies _certain;

    private Price _price = Price.One;
    private Level _low;
    private bool _lowIsInclusive;
    private Level _high;

    public static int BytesPerParty => Unsafe.SizeOf<Doubt>();

    /// <summary>The last level tried.</summary>
    public Level Level { get; private set; }

    /// <summary>The steps that do not go too far.</summary>
    public Bound Passed => new(_low, _lowIsInclusive, _price, work);

    /// <summary>What those steps come to.</summary>
    public Copies Held { get; private set; }

    /// <summary>The parties with a step at <see cref="Level"/>, which go too far if all take it.</summary>
    public ReadOnlySpan<Doubt> Tied => _doubts.AsSpan(0, _count);

    /// <param name="goal">What the steps must not go past.</param>
    /// <param name="price">What orders them.</param>
    public void Find<TGoal>(in TGoal goal, Price price)
        where TGoal : struct, IGoal
    {
        (_price, _low, _lowIsInclusive, _high) = (price, Level.Zero, false, Level.Top);
        _guesser.Begin(goal.Cost);
        TryTop();
        for (bool isInclusive = true; ;)
        {
            (Reach reach, double excess) = goal.Judge(Level, Held);
            if (reach == Reach.TooFar)
            {
                _high = Level;
            }
            else
            {
                (_low, _lowIsInclusive) = (Level, isInclusive);
            }

            if (reach == Reach.Enough)
            {
                _count = 0;
                return;
            }

            double stepsEach = Level.IsTop && reach == Reach.TooFar ? double.PositiveInfinity : ShrinkDoubts(reach);
            if (_count == 0)
            {
                Held = _certain;
                return;
            }

            // The steps below this level fall short, and those up to it go too far.
            if (reach == Reach.Short && !isInclusive)
            {
                return;
            }

            // Of the lowest level that went too far, only the steps strictly below it are still in question.
            Level next = ChooseLevel(_guesser.Next(Level.Value, excess, stepsEach));
            isInclusive = next.CompareTo(_high, price) < 0;
            Try(next, isInclusive);
        }
    }

    public void Dispose() => Buffers<Doubt>.Return(_doubts);

    /// <summary>Tries the ends of all paths, and puts every party with a step in doubt.</summary>
    private void TryTop()
    {
        Copies held = default;
        int count = 0;
        for (int party = 0; party < line.Parties; party++)
        {
            work.SpendInLoop(party, line.Parties, stepsEach: 4);
            Path<T> path = line.PathOf(party);
            long agents = line.AgentsOf(party);
            T length = path.Length;
            _doubts[count] = new Doubt { Party = party, Most = length, Tried = length };
            count += agents > 0 && !T.IsZero(length) ? 1 : 0;
            held += path.After(length) * agents;
        }

        (Level, Held, _count, _certain) = (Level.Top, held, count, default);
    }

    private void Try(Level level, bool isInclusive)
    {
        var bound = new Bound(level, isInclusive, _price, work);
        Copies held = _certain;
        Span<Doubt> doubts = _doubts.AsSpan(0, _count);
        for (int i = 0; i < doubts.Length; i++)
        {
            work.SpendInLoop(i, doubts.Length, stepsEach: 8);
            ref Doubt doubt = ref doubts[i];
            Path<T> path = line.PathOf(doubt.Party);
            doubt.Tried = bound.StepsOf(path);
            held += path.After(doubt.Tried) * line.AgentsOf(doubt.Party);
        }

        (Level, Held) = (level, held);
    }

    /// <summary>Drops the parties that are now certain, and returns the mean steps that the others have.</summary>
    private double ShrinkDoubts(Reach reach)
    {
        int count = 0;
        double steps = 0;
        Copies certain = _certain;
        foreach (Doubt doubt in Tied)
        {
            (T least, T most) = reach == Reach.TooFar ? (doubt.Least, doubt.Tried) : (doubt.Tried, doubt.Most);
            if (least == most)
            {
                certain += line.PathOf(doubt.Party).After(most) * line.AgentsOf(doubt.Party);
            }
            else
            {
                _doubts[count++] = new Doubt { Party = doubt.Party, Least = least, Most = most };
                steps += double.CreateTruncating(most - least);
            }
        }

        (_count, _certain) = (count, certain);
        return steps / count;
    }

    /// <summary>The guess if it is any use, and else the middle step of some party, as in quickselect.</summary>
    private Level ChooseLevel(double guess)
    {
        if (Level.Near(guess, _price) is { } near
            && near.CompareTo(_low, _price) > 0 && near.CompareTo(_high, _price) < 0)
        {
            return near;
        }

        // The choice cannot change the answer. It changes the work, which every replica must count alike.
        Doubt pivot = _doubts[Math.BigMul(SplitMix64.Output(seed: 0, ++_draws), (ulong)_count, out _)];
        Path<T> path = line.PathOf(pivot.Party);
        return new Level(path.After(pivot.Least + ((pivot.Most - pivot.Least - T.One) >> 1)), path.Weight, _price);
    }

    /// <summary>A party's steps: at least so many, at most so many, and so many at the level tried.</summary>
    [StructLayout(LayoutKind.Sequential, Pack = 4)]
    internal struct Doubt
    {
        public T Least;
        public T Most;
        public T Tried;
        public int Party;
    }
}
