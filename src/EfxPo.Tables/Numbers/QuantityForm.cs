namespace EfxPo.Tables.Numbers;

/// <summary>What a cell can hold beside a number, or in place of one.</summary>
internal enum QuantityForm
{
    /// <summary>An accountant's zero.</summary>
    Dash,

    /// <summary>A form's answer, such as "5 - love it".</summary>
    Label,

    /// <summary>The wide digits that East Asian keyboards type.</summary>
    FullWidth,

    Money,

    /// <summary>A unit after the number, as in "5 h".</summary>
    Measure,

    Duration,

    /// <summary>A score such as "4/5", whose unit is the highest score.</summary>
    OutOf,
}
