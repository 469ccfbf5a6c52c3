namespace EfxPo.Reports.Facts;

/// <summary>What a fact is about. An edge may add its own advice to one: a flag to pass, or a button.</summary>
internal enum Topic
{
    GivenOut,
    Envy,
    Prices,
    LeftOver,
    AtCap,
    AtMinimum,
    WaitingList,
    Lottery,

    /// <summary>The order of the rows decided something, which a lottery could.</summary>
    Ties,

    /// <summary>Someone bears a cost that was probably meant as a ban.</summary>
    HugeCost,

    /// <summary>One round cannot follow the weights, though several could.</summary>
    SmallWeight,

    /// <summary>The answer is Solve's, and Divide has one with a stronger guarantee.</summary>
    Fairer,
}
