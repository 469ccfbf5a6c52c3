using System.Collections.Immutable;

namespace EfxPo;

/// <summary>
/// The proof that a property fails: one of the nested kinds. Amounts are exact decimals without an exponent, such as
/// <c>-0.25</c>, and a worth is in the unit of the agent's own values.
/// </summary>
public abstract class Witness
{
    private Witness()
    {
    }

    /// <summary>What is given out, which is not the supply.</summary>
    public sealed class Totals : Witness
    {
        internal Totals(UInt128 first, UInt128 second) => (First, Second) = (first, second);

        /// <summary>The first goods in all bundles together.</summary>
        public UInt128 First { get; }

        /// <summary>The second goods in all bundles together.</summary>
        public UInt128 Second { get; }
    }

    /// <summary>The lowest row with an envious agent, and the bundle that this agent envies most.</summary>
    public sealed class Envy : Witness
    {
        internal Envy(Share envious, Share envied, Bundle dropped, string amount) =>
            (Row, Bundle, EnviedRow, EnviedBundle, Dropped, Amount) =
            (envious.Row, envious.Bundle, envied.Row, envied.Bundle, dropped, amount);

        /// <summary>The row of the envious agent.</summary>
        public int Row { get; }

        /// <summary>What that agent holds.</summary>
        public Bundle Bundle { get; }

        /// <summary>The row of the envied agent. In a cohort it can be <see cref="Row"/> itself.</summary>
        public int EnviedRow { get; }

        /// <summary>What the envied agent holds, before anything is dropped.</summary>
        public Bundle EnviedBundle { get; }

        /// <summary>The good that is dropped from it: (1, 0) or (0, 1), or (0, 0) for plain envy.</summary>
        public Bundle Dropped { get; }

        /// <summary>How much more the rest is worth to the envious agent than their own bundle: above zero.</summary>
        public string Amount { get; }
    }

    /// <summary>The lowest row with an agent whose Worth is less than SupplyWorth / AgentCount.</summary>
    public sealed class Shortfall : Witness
    {
        internal Shortfall(Share share, string worth, string supplyWorth, ulong agentCount) =>
            (Row, Bundle, Worth, SupplyWorth, AgentCount) = (share.Row, share.Bundle, worth, supplyWorth, agentCount);

        /// <summary>The agent's row.</summary>
        public int Row { get; }

        /// <summary>What the agent holds.</summary>
        public Bundle Bundle { get; }

        /// <summary>What that is worth to them.</summary>
        public string Worth { get; }

        /// <summary>What the whole supply is worth to them.</summary>
        public string SupplyWorth { get; }

        /// <summary>How many agents there are in all.</summary>
        public ulong AgentCount { get; }
    }

    /// <summary>Changes that leave someone better off and nobody worse off.</summary>
    public sealed class Trade : Witness
    {
        internal Trade(IEnumerable<Move> moves) => Moves = [.. moves.OrderBy(move => move.Row)];

        /// <summary>Two that cancel out, by row; or one, which takes goods that were left over.</summary>
        public ImmutableArray<Move> Moves { get; }
    }

    /// <summary>One agent's part in a <see cref="Trade"/>.</summary>
    public sealed class Move
    {
        internal Move(Share share, string first, string second, string gain) =>
            (Row, Bundle, First, Second, Gain) = (share.Row, share.Bundle, first, second, gain);

        /// <summary>The agent's row. In a cohort, one member moves.</summary>
        public int Row { get; }

        /// <summary>What the agent holds before the trade.</summary>
        public Bundle Bundle { get; }

        /// <summary>The first goods that the agent gets, or gives if it is negative.</summary>
        public string First { get; }

        /// <summary>The same for second goods.</summary>
        public string Second { get; }

        /// <summary>What the change is worth to the agent: zero or more.</summary>
        public string Gain { get; }
    }
}
