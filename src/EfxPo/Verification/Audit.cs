namespace EfxPo;

/// <summary>What <see cref="Verifier"/> found. Immutable and thread-safe.</summary>
public sealed class Audit
{
    internal Audit()
    {
    }

    /// <summary>Exactly the supply is given out. Fails with <see cref="Witness.Totals"/>.</summary>
    public Finding Complete { get; internal init; } = null!;

    /// <summary>Nobody prefers another's bundle. Fails with <see cref="Witness.Envy"/>.</summary>
    public Finding EnvyFree { get; internal init; } = null!;

    /// <summary>
    /// Any envy ends when the good that the envious agent values most is dropped from the other's bundle. Fails with
    /// <see cref="Witness.Envy"/>.
    /// </summary>
    public Finding Ef1 { get; internal init; } = null!;

    /// <summary>
    /// Any envy ends whichever good is dropped from the other's bundle, even one worth nothing. Fails with
    /// <see cref="Witness.Envy"/>.
    /// </summary>
    public Finding Efx { get; internal init; } = null!;

    /// <summary>
    /// Each of the n agents has at least 1/n of what the supply is worth to them. Fails with
    /// <see cref="Witness.Shortfall"/>.
    /// </summary>
    public Finding Proportional { get; internal init; } = null!;

    /// <summary>
    /// No other allocation is better for someone and worse for no one. Fails with <see cref="Witness.Trade"/>, or with
    /// <see cref="Witness.Totals"/> if more than the supply is given out.
    /// </summary>
    public Finding ParetoOptimal { get; internal init; } = null!;

    /// <summary>The same if goods could be cut. Its trade may move parts of goods.</summary>
    public Finding FractionallyParetoOptimal { get; internal init; } = null!;
}
