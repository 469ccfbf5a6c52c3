namespace EfxPo.Tables.Remarks;

/// <summary>What the user can do about a remark: give a setting, or else mend the table.</summary>
/// <param name="Setting">Null if it is the table that must change.</param>
/// <param name="Value">The setting's value as it is typed, or null if the user has to choose one.</param>
/// <param name="Advice">Words to follow the setting, such as "if it is an agent", or else what to mend.</param>
internal sealed record WayOut(Setting? Setting, string? Value, string Advice = "")
{
    /// <summary>Words to go before the setting, in place of a plain "pass" or "choose".</summary>
    public string? Lead { get; init; }

    public static WayOut Mend(string advice) => new(null, null, advice);
}
