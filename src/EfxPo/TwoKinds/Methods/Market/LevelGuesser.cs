namespace EfxPo.TwoKinds.Methods.Market;

/// <summary>
/// Guesses where a <see cref="LevelSearch{T}"/> will end, as if copies were divisible. A bad guess costs only time.
/// </summary>
internal sealed class LevelGuesser(double totalWeight)
{
    // Aiming past the target traps it between two near levels, which leaves few parties in doubt.
    private const double Overshoot = 1.5;

    // The level for each unit of the budget. One search's carries over to the next.
    private double _share = 1 / totalWeight;
    private double _budget;
    private double _nearest;

    private (double Level, double Excess) _lower;
    private (double Level, double Excess) _low;
    private (double Level, double Excess) _high;
    private bool _hasGuessed;

    public void Begin(double budget) =>
        (_budget, _nearest, _low, _hasGuessed) = (budget, double.PositiveInfinity, (0, -budget), false);

    /// <summary>The next guess, or NaN if a step's own level will do better.</summary>
    /// <param name="level">The level last tried.</param>
    /// <param name="excess">By how much that was too far.</param>
    /// <param name="stepsEach">How many steps a party in doubt still has, on average.</param>
    public double Next(double level, double excess, double stepsEach)
    {
        if (double.IsInfinity(level))
        {
            _high = (level, level);
            return _share * _budget;
        }

        if (Math.Abs(excess) < _nearest && level > 0 && _budget + excess > 0)
        {
            (_nearest, _share) = (Math.Abs(excess), level / (_budget + excess));
        }

        bool hasHalved = excess / (excess > 0 ? _high.Excess : _low.Excess) <= 0.5;
        if (excess > 0)
        {
            _high = (level, excess);
        }
        else
        {
            (_lower, _low) = (_low, (level, excess));
        }

        // Only a step's own level can settle a tie, and taking turns with such levels bounds the worst case.
        _hasGuessed = (hasHalved || !_hasGuessed) && (stepsEach > 1.5 || double.IsInfinity(_high.Level));
        return !_hasGuessed ? double.NaN : double.IsInfinity(_high.Level) ? Extrapolate() : Interpolate();
    }

    private double Extrapolate() =>
        _low.Level - (Overshoot * _low.Excess * (_low.Level - _lower.Level) / (_low.Excess - _lower.Excess));

    private double Interpolate()
    {
        double part = _low.Excess / (_low.Excess - _high.Excess);
        part = part < 0.1 ? Overshoot * part : part > 0.9 ? 1 - (Overshoot * (1 - part)) : part;
        return _low.Level + (part * (_high.Level - _low.Level));
    }
}
