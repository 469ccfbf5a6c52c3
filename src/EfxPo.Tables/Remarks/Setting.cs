namespace EfxPo.Tables.Remarks;

/// <summary>What the user can say about a table. The tool has a flag for each, and the page a control.</summary>
internal enum Setting
{
    Header,
    Columns,
    Goods,
    NameColumn,
    CountColumn,
    WeightColumn,
    CapColumn,
    CapColumns,
    Cap,
    Caps,
    DecimalMark,
    TotalRow,
    Encoding,
    Sheet,
    HiddenRows,
    AllocationColumns,
    AllocationSheet,
    Supply,
    Chores,
    MinimumColumn,
    MinimumColumns,
    Minimum,
    Minimums,
    SupplyRow,
    SkipLines,
    KindsIn,
    Blanks,
    Values,
}
