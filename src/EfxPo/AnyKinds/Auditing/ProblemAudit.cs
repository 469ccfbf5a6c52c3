namespace EfxPo;

/// <summary>What an audit of any number of kinds found. Immutable and thread-safe.</summary>
/// <remarks>
/// Every failure has a <see cref="Witness.Evidence"/>. An agent judges another's bundle scaled by its own weight over
/// theirs. Of goods it counts the best part that fits its caps. It never envies a bundle with a chore that it is banned
/// from, nor an agent who can do none of its own chores that cost it something.
/// </remarks>
public sealed class ProblemAudit
{
    internal ProblemAudit()
    {
    }

    /// <summary>
    /// No more than the supply is given out, every chore is, and no good is left that someone values and has room for.
    /// </summary>
    public Finding Complete { get; internal init; } = null!;

    /// <summary>Every ban, cap and minimum is kept.</summary>
    public Finding WithinBounds { get; internal init; } = null!;

    /// <summary>Nobody prefers another's bundle.</summary>
    public Finding EnvyFree { get; internal init; } = null!;

    /// <summary>Any envy ends when the right copy is dropped: a good of the other's, or a chore of one's own.</summary>
    public Finding Ef1 { get; internal init; } = null!;

    /// <summary>Any envy ends whichever copy is dropped, even one worth nothing.</summary>
    public Finding Efx { get; internal init; } = null!;

    /// <summary>
    /// Where envy passes one copy, the agent could not hold that bundle, or could gain only if a third agent lost.
    /// EF1 implies it.
    /// </summary>
    public Finding Balanced { get; internal init; } = null!;

    /// <summary>Each agent does as well as with its weight's part of the supply.</summary>
    public Finding Proportional { get; internal init; } = null!;

    /// <summary>
    /// No other allocation within the bounds is better for someone and worse for no one. A failure shows a trade of
    /// whole copies, or that the allocation cannot be carried out.
    /// </summary>
    public Finding ParetoOptimal { get; internal init; } = null!;

    /// <summary>The same if copies could be cut.</summary>
    public Finding FractionallyParetoOptimal { get; internal init; } = null!;
}
