namespace EfxPo.Clients.Check;

internal static class Require
{
    public static void That(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidOperationException(otherwise);
        }
    }

    public static void SameLines(string[] expected, string[] actual)
    {
        foreach ((string wanted, string found) in expected.Zip(actual))
        {
            That(wanted == found, $"expected: {wanted}\nbut found: {found}");
        }

        That(expected.Length == actual.Length, $"expected {expected.Length} lines, but found {actual.Length}");
    }
}
