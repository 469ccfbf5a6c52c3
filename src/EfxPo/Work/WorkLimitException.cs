namespace EfxPo;

/// <summary>A problem is valid, but answering it would take too much work. The message names the limit.</summary>
public sealed class WorkLimitException : Exception
{
    internal WorkLimitException(string message, bool isFixed = false)
        : base(message) => IsFixed = isFixed;

    /// <summary>Whether the limit is a method's own, which no setting raises.</summary>
    internal bool IsFixed { get; }
}
