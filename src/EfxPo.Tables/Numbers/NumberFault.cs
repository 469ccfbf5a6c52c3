namespace EfxPo.Tables.Numbers;

/// <summary>Why a cell is no value.</summary>
internal enum NumberFault
{
    None,
    NotANumber,
    Negative,
    TooManyDigits,
    OutOfRange,
}
