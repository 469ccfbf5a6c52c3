using EfxPo.Grpc.Admission;
using EfxPo.Grpc.Settings;
using EfxPo.Grpc.Solving;
using EfxPo.Reports;
using EfxPo.Reports.Asking;
using EfxPo.Tables;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Grpc.Http;

/// <summary>
/// Does for the page what the tool's commands do: reads the table, divides or audits, and tells the outcome. The route
/// is the page's own business, and changes with it.
/// </summary>
internal sealed class AnswerRoute(ServerSettings settings, Workers workers, Engine engine, MemoryBudget budget)
{
    // What a plan keeps for each round, with its texts, and what making and explaining it takes once.
    private const int BytesPerCell = 128;
    private const int BytesPerRow = 256;
    private const int BytesPerRound = 4096;

    private LimitSettings Limits => settings.Limits;

    public async ValueTask<ReadOnlyMemory<byte>> AnswerAsync(JsonBody body, CancellationToken cancellation)
    {
        Upload upload = await workers.Run(Upload.EffortOf(body), body, it => Upload.Parse(it, Limits), cancellation);
        long effort = upload.Effort(Limits);
        TableResult result =
            await workers.Run(effort, upload, it => it.Read(StanceOf(it), Limits, cancellation), cancellation);
        if (result.Agents?.Kinds.Length > Limits.MaxKinds)
        {
            throw Refusals.PastLimit("the table has too many kinds", nameof(Limits.MaxKinds), Limits.MaxKinds);
        }

        object? answer = null;
        if (result.Agents is { } table && upload.Goal != Upload.Purpose.Read)
        {
            List<Remark> notes = [.. result.Notes];
            result = result with { Notes = notes };
            try
            {
                (Question question, Round[]? given) =
                    await workers.Run(effort, table, it => Ask(upload, it, notes.Add, cancellation), cancellation);
                Admit(question, given?.Length ?? upload.Rounds ?? 1, body.Lease);
                answer = await AnswerAsync(upload, question, given, cancellation);
                effort = Effort.Long;
            }
            catch (TableException refused)
            {
                result = result with { Refusal = refused.Refusal };
            }
        }

        ReadingJson reply =
            ReadingJson.Of(result, it => new { it.Rows, Kinds = it.KindHeadings, it.Supply }) with { Answer = answer };
        return await workers.Run(effort, reply, it => PageJson.Write(it, body.Lease, cancellation), cancellation);
    }

    /// <summary>Only Solve takes cohorts.</summary>
    private static Stance StanceOf(Upload upload) => upload.IsStored ? Stance.Stored
        : upload.Settings.GetValueOrDefault(Setting.CountColumn) is null or TableSettings.None ? Stance.Divide
        : Stance.Solve;

    /// <summary>The question, and the rounds that are to be audited if there are any.</summary>
    private (Question, Round[]?) Ask(
        Upload upload, AgentTable table, Action<Remark> note, CancellationToken cancellation)
    {
        if (table.Stance != Stance.Divide && upload is not { Rounds: null, Histories: [] })
        {
            throw new TableException(
                new Place(table.Source),
                "rows that stand for several people cannot have rounds or a history",
                WayOut.Mend("give each a row"));
        }

        TableSettings given = upload.SettingsFor(table.Stance);
        Sheet Open(Upload.Attachment file) => TableReader.OpenAnswer(
            file.Content,
            new Reading(file.Name, note) { Limits = Upload.LimitsOf(Limits), Cancellation = cancellation },
            given);

        History? history = upload.Histories is [] ? null : History.Read(upload.Histories.Select(Open), table, given);
        var question = new Question(table)
        {
            Lottery = upload.Lottery,
            Rounds = upload.Rounds,
            History = history?.Copies,
            Absent = history?.Absent,
        };
        return (question, upload.Allocation is { } file ? AllocationTable.Read(Open(file), table, given) : null);
    }

    /// <summary>All rounds together are held to the limits of one request.</summary>
    private void Admit(Question question, int rounds, MemoryBudget.Lease lease)
    {
        long rows = (long)question.Rows * rounds, cells = rows * question.Kinds.Length;
        if (cells > Limits.MaxCells)
        {
            throw Refusals.PastLimit($"the answer would have {cells} cells", nameof(Limits.MaxCells), Limits.MaxCells);
        }

        if (rounds > Limits.MaxInstances)
        {
            throw Refusals.PastLimit($"there are {rounds} rounds", nameof(Limits.MaxInstances), Limits.MaxInstances);
        }

        lease.Resize(lease.Bytes + (BytesPerCell * cells) + (BytesPerRow * rows) + ((long)BytesPerRound * rounds));
    }

    private async Task<object> AnswerAsync(
        Upload upload, Question question, Round[]? given, CancellationToken cancellation)
    {
        var service = new EngineService(settings, engine, budget);
        bool asSolve = question.Table.Stance != Stance.Divide;
        if (given is not null)
        {
            asSolve &= given is [{ Number: null }];
            return new { Audit = await AuditReport.OfAsync(question, given, asSolve, service, cancellation) };
        }

        Plan plan = asSolve
            ? await Plan.SolveAsync(question, service, cancellation)
            : await Plan.DivideAsync(question, service, cancellation);
        return upload.Goal == Upload.Purpose.Explain
            ? new { Explanations = AnswerJson.Explain(plan, upload.Row, cancellation) }
            : new AnswerJson(plan, await AuditReport.OfAsync(plan, service, cancellation), cancellation);
    }
}
