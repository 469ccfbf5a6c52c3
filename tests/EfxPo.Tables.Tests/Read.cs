using System.Text;
using System.Text.RegularExpressions;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables.Tests;

/// <summary>A table that has been read, with its result as short texts. In a table, " / " ends a line.</summary>
internal sealed record Read(TableResult Result)
{
    public AgentTable Table => Result.Agents ?? throw new InvalidOperationException(Refusal);

    /// <summary>Such as "Ann=1:2 Bob=3:4".</summary>
    public string Agents => string.Join(' ', Enumerable.Range(0, Table.Rows).Select(row => $"{Table.Names[row]}="
        + string.Join(':', Table.Kinds.Select((_, kind) => Table.IsBanned(row, kind) ? "no" : $"{Table.Values.Of(row, kind)}"))));

    public string Headings => string.Join(',', Table.Kinds.Prepend(Table.NameHeading));

    public string Notes => string.Join('\n', Result.Notes.Select(Word));

    public string Refusal => Result.Refusal is null ? $"not refused: {Agents}" : Word(Result.Refusal);

    /// <summary>For solve, with settings such as "Columns=a,b TotalRow=skip".</summary>
    public static Read Of(string table, string settings = "", Stance stance = Stance.Solve) => Of(Bytes(table), settings, stance);

    public static Read Of(byte[] table, string settings = "", Stance stance = Stance.Solve, TableLimits? limits = null) =>
        new(TableReader.Read(table, "t", Settings(settings, stance), limits ?? new TableLimits(), TestContext.Current.CancellationToken));

    public static Read ToDivide(string table, string settings = "") => Of(table, settings, Stance.Divide);

    /// <summary>The table itself, or the file of tests/tables that it names.</summary>
    public static byte[] Bytes(string table) => Regex.IsMatch(table, @"^[a-z0-9-]+\.[a-z]+$")
        ? File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "tables", table))
        : Encoding.UTF8.GetBytes(table.Replace(" / ", "\n"));

    public static TableSettings Settings(string settings, Stance stance) => Regex.Matches(settings, @"(\w+)=(.*?)(?= [A-Z][a-z]\w+=|$)")
        .Aggregate(new TableSettings { Stance = stance }, (all, one) => all.With(Enum.Parse<Setting>(one.Groups[1].Value), one.Groups[2].Value.Trim())!);

    public static string Word(Remark remark) => remark.Word("set", setting => $"{setting}", value => value);

    public void AssertRefused(params string[] parts) => Assert.All(parts, part => Assert.True(Refusal.Contains(part) && Result.Agents is null, Refusal));

    /// <summary>These agents were read, with a note that has this text, or with none if it is empty.</summary>
    public void AssertGives(string agents, string note)
    {
        Assert.Equal(agents, Agents);
        Assert.True(note.Length == 0 ? Notes.Length == 0 : Notes.Contains(note), Notes);
    }
}
