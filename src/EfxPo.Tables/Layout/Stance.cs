namespace EfxPo.Tables.Layout;

/// <summary>What a table is read for, which decides what becomes of a doubt.</summary>
internal enum Stance
{
    /// <summary>Any number of kinds. A doubt that would change who gets what is a question.</summary>
    Divide,

    /// <summary>Two kinds. Programs rely on its answers, so a doubt is a note, and only a fault is refused.</summary>
    Solve,

    /// <summary>
    /// Two kinds, for a link or an answer that was made before some faults were known. Those are notes too.
    /// </summary>
    Stored,
}
