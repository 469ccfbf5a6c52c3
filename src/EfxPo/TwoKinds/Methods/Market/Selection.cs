using System.Numerics;
using EfxPo.Memory;
using EfxPo.Work;

namespace EfxPo.TwoKinds.Methods.Market;

/// <summary>
/// Finds the level at which the agents' steps, taken in order, first go too far, without taking them one by one. The
/// caller is shown what is <see cref="Held"/> up to a <see cref="Level"/>, says by how much that is too far, and is
/// shown a nearer one. Those amounts steer the choice of levels, and only their signs decide anything.
/// </summary>
internal sealed class Selection<T>(Line<T> line, WorkMeter work) : IDisposable
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly Open[] _open = Buffers<Open>.Rent(line.Parties);
    private readonly LevelGuesser _guesser = new(line.TotalWeight);
    private int _count;

    // What the parties hold that have no step left in doubt.
    private Copies _settled;

    private Level _low;
    private Level _high;
    private bool _isInclusive;
    private bool _lowIsInclusive;

    public Line<T> Line => line;

    public Price Price { get; private set; } = Price.One;

    public Level Level { get; private set; }

    public Copies Held { get; private set; }

    /// <summary>The steps that do not go too far. At the end <see cref="Held"/> is what they come to.</summary>
    public Bound Passed => new(_low, _lowIsInclusive, Price);

    /// <summary>At the end, the parties with a step at <see cref="Level"/>, which go too far if all take it.</summary>
    public ReadOnlySpan<Open> Tied => _open.AsSpan(0, _count);

    /// <summary>Shows the ends of all paths.</summary>
    /// <param name="price">What orders the steps.</param>
    /// <param name="budget">About how far short of too far it is to take no step.</param>
    public void Begin(Price price, double budget)
    {
        work.Spend(5L * line.Parties);
        Copies held = default;
        int count = 0;
        for (int party = 0; party < line.Parties; party++)
        {
            Path<T> path = line.PathOf(party);
            long agents = line.AgentsOf(party);
            T length = path.Length;
            _open[count] = new Open { Party = party, Most = length, Shown = length };
            count += agents > 0 && !T.IsZero(length) ? 1 : 0;
            held += path.After(length) * agents;
        }

        (Price, Level, Held, _count, _settled) = (price, Level.Top, held, count, default);
        (_low, _high, _isInclusive, _lowIsInclusive) = (Level.Zero, Level.Top, true, false);
        _guesser.Begin(budget);
    }

    /// <summary>Shows the next level, unless the end has been reached.</summary>
    /// <param name="excess">Above zero exactly if what is shown is too far, and zero only if any step more is.</param>
    public bool Narrow(double excess)
    {
        work.Spend(10L * _count);
        bool isTooFar = excess > 0;
        if (isTooFar)
        {
            _high = Level;
        }
        else
        {
            (_low, _lowIsInclusive) = (Level, _isInclusive);
        }

        double stepsEach = Level.IsTop && isTooFar ? double.PositiveInfinity : Close(isTooFar);
        if (excess == 0 || _count == 0)
        {
            (Held, _count) = (isTooFar ? _settled : Held, 0);
            return false;
        }

        if (!isTooFar && !_isInclusive)
        {
            return false;
        }

        Show(NextLevel(_guesser.Next(Level.Value, excess, stepsEach)));
        return true;
    }

    public void Dispose() => Buffers<Open>.Return(_open);

    /// <summary>Drops the parties that are now certain, and returns the mean steps that the others have.</summary>
    private double Close(bool isTooFar)
    {
        int count = 0;
        double steps = 0;
        Copies settled = _settled;
        foreach (Open open in Tied)
        {
            (T least, T most) = isTooFar ? (open.Least, open.Shown) : (open.Shown, open.Most);
            if (least == most)
            {
                settled += line.PathOf(open.Party).After(most) * line.AgentsOf(open.Party);
            }
            else
            {
                _open[count++] = new Open { Party = open.Party, Least = least, Most = most };
                steps += double.CreateTruncating(most - least);
            }
        }

        (_count, _settled) = (count, settled);
        return steps / count;
    }

    /// <summary>The guess if it is any use, and else the middle step of some party, as in quickselect.</summary>
    private Level NextLevel(double guess)
    {
        if (Level.Near(guess, Price) is { } near && near.CompareTo(_low, Price) > 0 && near.CompareTo(_high, Price) < 0)
        {
            return near;
        }

        // The choice cannot change the answer, and no input can be made to draw bad ones.
        Open pivot = _open[Random.Shared.Next(_count)];
        Path<T> path = line.PathOf(pivot.Party);
        return new Level(path.After(pivot.Least + ((pivot.Most - pivot.Least - T.One) >> 1)), path.Weight, Price);
    }

    private void Show(Level level)
    {
        // The steps up to the highest level are known to go too far, so there the question is those below it.
        _isInclusive = level.CompareTo(_high, Price) < 0;
        var bound = new Bound(level, _isInclusive, Price);
        Copies held = _settled;
        foreach (ref Open open in _open.AsSpan(0, _count))
        {
            Path<T> path = line.PathOf(open.Party);
            open.Shown = bound.StepsOf(path);
            held += path.After(open.Shown) * line.AgentsOf(open.Party);
        }

        (Level, Held) = (level, held);
    }

    /// <summary>A party that takes at least so many steps and at most so many.</summary>
    internal struct Open
    {
        public T Least;
        public T Most;
        public T Shown;
        public int Party;
    }
}
