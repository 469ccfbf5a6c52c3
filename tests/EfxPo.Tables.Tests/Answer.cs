using EfxPo.Tables.Layout;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables.Tests;

/// <summary>Reads answers beside their table. Each gives its copies or else its refusal, and then any notes.</summary>
internal sealed class Answer(string table, string settings = "", Stance stance = Stance.Divide)
{
    private readonly TableSettings _settings = Read.Settings(settings, stance);
    private readonly List<Remark> _notes = [];

    public string Notes => string.Join('\n', _notes.Select(Read.Word));

    /// <summary>Such as "1: 6,0 0,3; 2: 0,3 6,0".</summary>
    public string Audited(string answer) => Told(() =>
    {
        (AgentTable agents, Round[] rounds) = AllocationTable.ReadWith(Open("t", table, TableFile.Read), Open("a", answer, TableFile.ReadAnswer), _settings);
        return string.Join("; ", rounds.Select(round => (round.Number is null ? "" : $"{round.Number}: ") + Rows(round.Copies, agents)
            + string.Concat(round.Rows?.Zip(round.Counts!, (row, count) => $" {count}×{agents.Names[row]}") ?? [])));
    });

    public string AsHistory(params string[] answers) => Told(() =>
    {
        var agents = AgentTable.Read(Open("t", table, TableFile.Read), _settings);
        return Rows(History.Read(answers.Select(answer => Open("a", answer, TableFile.ReadAnswer)), agents, _settings).Copies, agents);
    });

    private static string Rows(ulong[] copies, AgentTable agents) =>
        string.Join(' ', copies.Chunk(agents.Kinds.Length).Select(row => string.Join(',', row)));

    private static string Told(Func<string> read)
    {
        try
        {
            return read();
        }
        catch (TableException refused)
        {
            return Read.Word(refused.Refusal);
        }
    }

    private Sheet Open(string name, string content, Func<Stream, Reading, TableSettings, Sheet> read) =>
        read(new MemoryStream(Read.Bytes(content)), new Reading(name, _notes.Add), _settings);
}
