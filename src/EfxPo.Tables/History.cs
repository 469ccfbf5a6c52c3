using System.Numerics;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables;

/// <summary>Adds up what each agent has had in earlier answers, which are matched by name.</summary>
internal sealed class History
{
    private readonly AgentTable _agents;
    private readonly OrderedDictionary<string, ulong[]> _absent = new(StringComparer.OrdinalIgnoreCase);

    // For each agent, how many rounds name them, and the last of those, from 1.
    private readonly (int Count, int Last)[] _named;
    private int _rounds;

    private History(AgentTable agents)
    {
        _agents = agents;
        Copies = new ulong[agents.Rows * agents.Kinds.Length];
        _named = new (int, int)[agents.Rows];
    }

    /// <summary>Of each kind, row by row. Someone whom no answer names starts level with the rest.</summary>
    public ulong[] Copies { get; }

    /// <summary>What those have had who take no part this time, by name.</summary>
    public IReadOnlyDictionary<string, ulong[]> Absent => _absent;

    public static History Read(IEnumerable<Sheet> answers, AgentTable agents, TableSettings settings)
    {
        var history = new History(agents);
        Reading? last = null;
        foreach (Sheet sheet in answers)
        {
            history.Add(new AnswerColumns(sheet, agents, settings, isHistory: true));
            last = sheet.Reading;
        }

        if (last is not null)
        {
            history.CreditNewcomers(last);
        }

        return history;
    }

    private void Add(AnswerColumns answer)
    {
        HashSet<string> strangers = [];
        bool namesAnyone = false;
        foreach ((_, int[] lines) in answer.Rounds)
        {
            _rounds++;
            foreach (int line in lines)
            {
                if (answer.Count is int column && answer.Numbers.Count(line, column) != 1)
                {
                    throw answer.Refusal(line, "this stands for a cohort, which cannot be a history");
                }

                if (answer.RowOf(line) is int row)
                {
                    Add(answer, line, row);
                    namesAnyone = true;
                }
                else
                {
                    string name = FormulaGuard.Remove(answer.NameOf(line));
                    _absent.TryAdd(name, new ulong[answer.Kinds.Length]);
                    Add(answer, line, _absent[name]);
                    strangers.UnionWith(answer.IsLeftOut(line) ? [] : [name]);
                }
            }
        }

        if (!namesAnyone)
        {
            throw answer.Refusal(
                0, $"nobody here is in {_agents.Source}", WayOut.Mend("spell the names as they are there"));
        }

        if (strangers.Count > 0)
        {
            answer.Table.Note(
                $"{_agents.Source} has no {UserText.List(strangers)}, so what they had does not count this time",
                WayOut.Mend("if they are there, spell them alike"));
        }
    }

    private void Add(AnswerColumns answer, int line, int row)
    {
        _named[row] = _named[row].Last < _rounds ? (_named[row].Count + 1, _rounds) : throw answer.Refusal(
            line,
            $"{UserText.Quote(answer.NameOf(line))} is listed twice in one round",
            WayOut.Mend($"keep one, or number the rounds in a column \"{AllocationJson.Round}\""));
        Add(answer, line, Copies.AsSpan(row * answer.Kinds.Length, answer.Kinds.Length));
    }

    private static void Add(AnswerColumns answer, int line, Span<ulong> had)
    {
        for (int kind = 0; kind < had.Length; kind++)
        {
            ulong copies = answer.CopiesOf(line, kind);
            had[kind] += copies <= ulong.MaxValue - had[kind]
                ? copies
                : throw answer.Refusal(line, $"with this row, their copies pass {ulong.MaxValue}");
        }
    }

    // Each is credited their weight times what the others have had for a unit of weight, rounded down.
    private void CreditNewcomers(Reading reading)
    {
        int[] all = [.. Enumerable.Range(0, _agents.Rows)];
        int[] newcomers = [.. all.Where(row => _named[row].Count == 0)];
        int[] absentees = [.. all.Where(row => _named[row].Count is > 0 and int rounds && rounds < _rounds)];
        ulong WeightOf(int row) => _agents.Weights?[row] ?? 1;
        BigInteger SumOverNamed(Func<int, ulong> term) =>
            all.Where(row => _named[row].Count > 0).Aggregate(UInt128.Zero, (sum, row) => sum + term(row));

        int kinds = _agents.Kinds.Length;
        BigInteger weight = SumOverNamed(WeightOf);
        for (int kind = 0; kind < kinds && newcomers is not []; kind++)
        {
            BigInteger had = SumOverNamed(row => Copies[(row * kinds) + kind]);
            foreach (int row in newcomers)
            {
                Copies[(row * kinds) + kind] = ulong.CreateSaturating(WeightOf(row) * had / weight);
            }
        }

        void Note(int[] rows, string before, string after)
        {
            if (rows is [int first, ..])
            {
                string who = UserText.List(rows, row => UserText.Quote(_agents.Names[row]));
                reading.Note(new Place(_agents.Source, _agents.LineOf(first)), $"{before} {who}, so {after}");
            }
        }

        Note(newcomers, "no history names", "they start level with the others");
        Note(absentees, "some earlier rounds do not name", "they count as having had nothing in those");
    }
}
