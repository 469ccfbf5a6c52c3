namespace EfxPo;

/// <summary>So many copies of each good: what one agent holds, or the whole supply.</summary>
/// <param name="First">Copies of the first good.</param>
/// <param name="Second">Copies of the second good.</param>
public readonly record struct Bundle(ulong First, ulong Second)
{
    internal Bundle Swapped => new(Second, First);

    /// <summary>Writes the bundle as a pair, such as <c>(2, 0)</c>.</summary>
    public override string ToString() => $"({First}, {Second})";
}
