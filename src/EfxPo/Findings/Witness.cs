using System.Collections.Immutable;

namespace EfxPo;

/// <summary>
/// Why a property is not proved: one of the nested kinds, of which all but <see cref="Undecided"/> disprove it. Amounts
/// are exact decimals without an exponent, such as <c>-0.25</c>. A worth is in the unit of the agent's own values, and
/// counts only the best part of a bundle that fits their caps. For chores it is a cost.
/// </summary>
public abstract class Witness
{
    private Witness()
    {
    }

    /// <summary>Every failure in a <c>ProblemAudit</c>: some rows, k counts for each, and an amount.</summary>
    /// <remarks>
    /// A wrong total has no rows, and counts what is given out. A broken bound or a shortfall has one row, and what it
    /// holds. Envy has the envious row and the envied one, and their bundles after any drop. A trade has those who
    /// trade, and what each gets, which is negative where it gives.
    /// </remarks>
    public sealed class Evidence : Witness
    {
        internal Evidence(IEnumerable<int> rows, IEnumerable<string> counts, string amount = "", string divisor = "") =>
            (Rows, Counts, Amount, Divisor) = ([.. rows], [.. counts], amount, divisor);

        /// <summary>Counted from 0.</summary>
        public ImmutableArray<int> Rows { get; }

        /// <summary>Whole numbers, row by row. Those of a trade are to be divided by <see cref="Divisor"/>.</summary>
        public ImmutableArray<string> Counts { get; }

        /// <summary>
        /// Over <see cref="Divisor"/>: the copies by which a bound is broken, or the worth of the envy or shortfall to
        /// the first row. Empty for a total or a trade.
        /// </summary>
        public string Amount { get; }

        /// <summary>A whole number. Empty means 1.</summary>
        public string Divisor { get; }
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

    /// <summary>The lowest row with an agent who holds more than their caps allow.</summary>
    public sealed class Excess : Witness
    {
        internal Excess((int Row, Bundle Bundle) share) => (Row, Bundle) = (share.Row, share.Bundle);

        /// <summary>The agent's row.</summary>
        public int Row { get; }

        /// <summary>What the agent holds.</summary>
        public Bundle Bundle { get; }
    }

    /// <summary>No proof either way: see <see cref="Finding.IsUnknown"/>.</summary>
    public sealed class Undecided : Witness
    {
        internal Undecided(int row) => Row = row;

        /// <summary>The lowest row that was not settled, or 0 if the property is not judged row by row.</summary>
        public int Row { get; }
    }

    /// <summary>The lowest row with an envious agent, and the bundle that this agent envies most.</summary>
    public sealed class Envy : Witness
    {
        internal Envy(
            (int Row, Bundle Bundle) envious,
            (int Row, Bundle Bundle) envied,
            Bundle dropped,
            string amount,
            ulong divisor) =>
            (Row, Bundle, EnviedRow, EnviedBundle, Dropped, Amount, Divisor) =
            (envious.Row, envious.Bundle, envied.Row, envied.Bundle, dropped, amount, divisor);

        /// <summary>The row of the envious agent.</summary>
        public int Row { get; }

        /// <summary>What that agent holds.</summary>
        public Bundle Bundle { get; }

        /// <summary>The row of the envied agent. In a cohort it can be <see cref="Row"/> itself.</summary>
        public int EnviedRow { get; }

        /// <summary>What the envied agent holds, before anything is dropped.</summary>
        public Bundle EnviedBundle { get; }

        /// <summary>
        /// The good that is dropped from it, or the chore that is dropped from <see cref="Bundle"/>: (1, 0) or (0, 1),
        /// or (0, 0) for plain envy.
        /// </summary>
        public Bundle Dropped { get; }

        /// <summary>
        /// Over <see cref="Divisor"/>: how much better off the envious agent would be, after the drop, with the other
        /// bundle times their own weight over the other's. Above zero.
        /// </summary>
        public string Amount { get; }

        /// <summary>It is 1 unless the two weights differ.</summary>
        public ulong Divisor { get; }
    }

    /// <summary>
    /// The lowest row with an agent whose Worth is less than Due / Divisor, or more for chores. Without weights or caps
    /// that is SupplyWorth / AgentCount.
    /// </summary>
    public sealed class Shortfall : Witness
    {
        internal Shortfall(
            (int Row, Bundle Bundle) share,
            string worth,
            string supplyWorth,
            ulong agentCount,
            string due,
            UInt128 divisor) =>
            (Row, Bundle, Worth, SupplyWorth, AgentCount, Due, Divisor) =
            (share.Row, share.Bundle, worth, supplyWorth, agentCount, due, divisor);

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

        /// <summary>Over <see cref="Divisor"/>: what their weight's part of the supply is worth to them.</summary>
        public string Due { get; }

        /// <summary>The weight of all agents together.</summary>
        public UInt128 Divisor { get; }
    }

    /// <summary>Changes that leave someone better off and nobody worse off.</summary>
    public sealed class Trade : Witness
    {
        internal Trade(IEnumerable<Move> moves) => Moves = [.. moves.OrderBy(move => move.Row)];

        /// <summary>
        /// By row: two that cancel out, or one, which takes goods that were left over. Under caps there may be three,
        /// and goods may be put down to make room.
        /// </summary>
        public ImmutableArray<Move> Moves { get; }
    }

    /// <summary>One agent's part in a <see cref="Trade"/>.</summary>
    public sealed class Move
    {
        internal Move((int Row, Bundle Bundle) share, string first, string second, string gain) =>
            (Row, Bundle, First, Second, Gain) = (share.Row, share.Bundle, first, second, gain);

        /// <summary>The agent's row. In a cohort, one member moves.</summary>
        public int Row { get; }

        /// <summary>What the agent holds before the trade.</summary>
        public Bundle Bundle { get; }

        /// <summary>The first goods or chores that the agent gets, or gives if it is negative.</summary>
        public string First { get; }

        /// <summary>The same for second goods.</summary>
        public string Second { get; }

        /// <summary>What the change is worth to the agent, or saves them: zero or more.</summary>
        public string Gain { get; }
    }
}
