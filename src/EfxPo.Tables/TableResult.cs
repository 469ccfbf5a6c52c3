using EfxPo.Tables.Remarks;

namespace EfxPo.Tables;

/// <summary>What came of reading a table: its agents, or else a refusal.</summary>
/// <param name="Agents">Null if the table was refused.</param>
/// <param name="Refusal">Null if it was read.</param>
/// <param name="Notes">In the order in which the tool prints them. A refusal may have some too.</param>
/// <param name="Columns">To choose among. Empty if the refusal came before the header was found.</param>
internal sealed record TableResult(
    AgentTable? Agents, Remark? Refusal, IReadOnlyList<Remark> Notes, IReadOnlyList<TableColumn> Columns);
