namespace EfxPo;

/// <summary>What <see cref="Verifier"/> found. Immutable and thread-safe.</summary>
/// <remarks>
/// An agent judges another's bundle scaled by its own weight over theirs, and counts the best part that fits its caps.
/// With chores it would rather have less, and the chore that is dropped is one of its own.
/// </remarks>
public sealed class Audit
{
    internal Audit()
    {
    }

    /// <summary>
    /// Exactly the supply is given out. Fails with <see cref="Witness.Totals"/>. Under weights or caps, goods may be
    /// left over unless someone who values one has room for it, which fails with <see cref="Witness.Trade"/>.
    /// </summary>
    public Finding Complete { get; internal init; } = null!;

    /// <summary>
    /// Nobody holds more than their caps allow. Fails with <see cref="Witness.Excess"/>. Null if there is no list of
    /// caps.
    /// </summary>
    public Finding? WithinCaps { get; internal init; }

    /// <summary>Nobody prefers another's bundle. Fails with <see cref="Witness.Envy"/>.</summary>
    public Finding EnvyFree { get; internal init; } = null!;

    /// <summary>
    /// Any envy ends when the right good is dropped from the other's bundle: without caps, the one that the envious
    /// agent values most. Fails with <see cref="Witness.Envy"/>. See also <see cref="Finding.IsUnknown"/>.
    /// </summary>
    public Finding Ef1 { get; internal init; } = null!;

    /// <summary>
    /// Any envy ends whichever good is dropped from the other's bundle, even one worth nothing. Fails with
    /// <see cref="Witness.Envy"/>.
    /// </summary>
    public Finding Efx { get; internal init; } = null!;

    /// <summary>
    /// Each of the n agents does as well as with 1/n of the supply, or with their weight's part of it. Fails with
    /// <see cref="Witness.Shortfall"/>.
    /// </summary>
    public Finding Proportional { get; internal init; } = null!;

    /// <summary>
    /// No other allocation within the caps is better for someone and worse for no one. Fails with
    /// <see cref="Witness.Trade"/>. One that cannot be carried out fails with <see cref="Witness.Totals"/> or
    /// <see cref="Witness.Excess"/>.
    /// </summary>
    public Finding ParetoOptimal { get; internal init; } = null!;

    /// <summary>The same if goods could be cut. Its trade may move parts of goods.</summary>
    public Finding FractionallyParetoOptimal { get; internal init; } = null!;
}
