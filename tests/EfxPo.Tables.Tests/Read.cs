using System.Text;
using EfxPo.Tables.Layout;
using EfxPo.Tables.Numbers;
using EfxPo.Tables.Remarks;
using EfxPo.Tables.Sheets;

namespace EfxPo.Tables.Tests;

/// <summary>A table that has been read, with its result as short texts. In a table, " / " ends a line.</summary>
internal sealed record Read(TableResult Result)
{
    public AgentTable Table => Result.Agents ?? throw new InvalidOperationException(Refusal);

    /// <summary>Such as "Ann=1:2 Bob=3:4".</summary>
    public string Agents => string.Join(' ', Table.Values.Select((row, at) => $"{Table.Names[at]}={Text(row.First)}:{Text(row.Second)}"));

    public string Notes => string.Join('\n', Result.Notes.Select(Word));

    public string Refusal => Result.Refusal is null ? $"not refused: {Agents}" : Word(Result.Refusal);

    /// <summary>With settings such as "Columns=a,b TotalRow=skip".</summary>
    public static Read Of(string table, string settings = "") => Of(Encoding.UTF8.GetBytes(table.Replace(" / ", "\n")), settings);

    public static Read Of(byte[] table, string settings = "", TableLimits? limits = null) => new(TableReader.Read(
        table,
        "t",
        settings.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(setting => setting.Split('='))
            .Aggregate(new TableSettings(), (all, one) => all.With(Enum.Parse<Setting>(one[0]), one[1])!),
        limits ?? new TableLimits(),
        TestContext.Current.CancellationToken));

    /// <summary>These agents were read, with a note that has this text, or with none if it is empty.</summary>
    public void AssertGives(string agents, string note)
    {
        Assert.Equal(agents, Agents);
        Assert.True(note.Length == 0 ? Notes.Length == 0 : Notes.Contains(note), Notes);
    }

    private static string Text(ExactNumber number) => new Amount(number.Digits, number.Exponent).ToString();

    private static string Word(Remark remark) => remark.Word("set", setting => $"{setting}", value => value);
}
