using EfxPo.Tables.Layout;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables;

/// <summary>Reads an answer for an audit. Each round must name every agent, and nobody else.</summary>
internal static class AllocationTable
{
    public static Round[] Read(Sheet sheet, AgentTable agents, TableSettings settings)
    {
        var answer = new AnswerColumns(sheet, agents, settings, isHistory: false);
        return [.. answer.Rounds.Select(round => Read(answer, agents, round.Number, round.Lines))];
    }

    /// <summary>
    /// Reads a table and its answer. Nothing says what made the answer, so if it does not fit the table and its supply
    /// under <see cref="Stance.Solve"/>, the other stances are tried. If it fits under none, the first reading stands.
    /// </summary>
    public static (AgentTable Agents, Round[] Rounds) ReadWith(Sheet table, Sheet answer, TableSettings settings)
    {
        (Reading ofTable, Reading ofAnswer) = (table.Reading, answer.Reading);
        table.IsKept = true;
        Attempt Try(Stance stance)
        {
            List<Remark> notes = [];
            table.Reading = ofTable with { OnNote = notes.Add };
            answer.Reading = ofAnswer with { OnNote = notes.Add };
            try
            {
                var agents = AgentTable.Read(table, settings with { Stance = stance });
                return new Attempt(notes, agents, Read(answer, agents, settings with { Stance = stance }), null);
            }
            catch (TableException refusal)
            {
                return new Attempt(notes, null, [], refusal);
            }
        }

        Attempt chosen = Try(settings.Stance);
        if (settings.Stance == Stance.Solve && !chosen.Fits)
        {
            chosen = new[] { Stance.Stored, Stance.Divide }.Select(Try).FirstOrDefault(other => other.Fits, chosen);
        }

        chosen.Notes.ForEach(ofTable.OnNote);
        return (chosen.Agents ?? throw chosen.Refusal!, chosen.Rounds);
    }

    private static Round Read(AnswerColumns answer, AgentTable agents, ulong? number, int[] lines)
    {
        (int kinds, bool hasCohorts) = (agents.Kinds.Length, agents.Counts is not null);
        ulong[] copies = new ulong[(hasCohorts ? lines.Length : agents.Rows) * kinds];
        ulong[] placed = new ulong[agents.Rows];
        (List<int> rows, List<ulong> counts) = ([], []);
        foreach (int line in lines)
        {
            if (RowOf(answer, agents, line) is not int row)
            {
                continue;
            }

            ulong count = answer.Count is int column ? answer.Numbers.Count(line, column) : agents.CountOf(row);
            if (!hasCohorts && count != 1)
            {
                throw answer.Refusal(
                    line, "this stands for a cohort", new WayOut(Setting.CountColumn, null, "as for solve"));
            }

            if (count > agents.CountOf(row) - placed[row])
            {
                int first = answer.Table.LineOf(lines.First(other => answer.RowOf(other) == row));
                throw hasCohorts && answer.Count is int sizes
                    ? answer.Table.Refusal(line, sizes, WrongCount(agents, row, (UInt128)placed[row] + count))
                    : answer.Refusal(
                        line, $"{UserText.Quote(agents.Names[row])} is also on line {first}; keep one of the two");
            }

            placed[row] += count;
            for (int kind = 0; kind < kinds; kind++)
            {
                copies[((hasCohorts ? rows.Count : row) * kinds) + kind] = answer.CopiesOf(line, kind);
            }

            if (hasCohorts)
            {
                rows.Add(row);
                counts.Add(count);
            }
        }

        CheckNobodyIsMissing(answer.Table.Sheet, agents, placed, number);
        return hasCohorts
            ? new Round(number, copies[..(rows.Count * kinds)]) { Rows = [.. rows], Counts = [.. counts] }
            : new Round(number, copies);
    }

    /// <summary>Null for someone with a weight of 0, who may be listed as long as they get nothing.</summary>
    private static int? RowOf(AnswerColumns answer, AgentTable agents, int line)
    {
        int? row = answer.RowOf(line);
        if (row is not null || (answer.IsLeftOut(line)
            && !answer.Kinds.Any(column => answer.Table[line, column!.Value].ContainsAnyInRange('1', '9'))))
        {
            return row;
        }

        string name = UserText.Quote(answer.NameOf(line));
        throw answer.Refusal(line, answer.IsLeftOut(line) ? $"{name} has a weight of 0, so can get nothing"
            : answer.NameOf(line) is "" ? "the name is empty; give the row one"
            : $"{name} is not in {agents.Source}; spell the name as it is there");
    }

    private static void CheckNobodyIsMissing(Sheet sheet, AgentTable agents, ulong[] placed, ulong? round)
    {
        for (int row = 0; row < placed.Length; row++)
        {
            if (placed[row] != agents.CountOf(row))
            {
                throw new TableException(new Place(sheet.Source), placed[row] > 0
                    ? WrongCount(agents, row, placed[row])
                    : $"{UserText.Quote(agents.Names[row])} (line {agents.LineOf(row)} of {agents.Source}) is missing"
                        + $"{(round is null ? "" : $" from round {round}")}; "
                        + "an agent who gets nothing needs a row of zeros");
            }
        }
    }

    private static string WrongCount(AgentTable agents, int row, UInt128 placed) =>
        $"the counts of {UserText.Quote(agents.Names[row])} add up to {placed}, "
        + $"but must add up to {agents.CountOf(row)}";

    private sealed record Attempt(List<Remark> Notes, AgentTable? Agents, Round[] Rounds, TableException? Refusal)
    {
        // A header of numbers that is read as an agent holds more copies than there are.
        public bool Fits => Agents is not null && (Agents.Supply is not { } supply || Rounds.All(round =>
            round.Copies.Index().All(had => had.Item <= supply[had.Index % supply.Length])));
    }
}
