using System.Text.Json;

namespace EfxPo.Tracing;

/// <summary>
/// The members of an enum as labels, such as <c>few_goods</c>. An enum keeps a label's values bounded.
/// </summary>
internal static class Labels<T>
    where T : struct, Enum
{
    private static readonly Dictionary<T, string> Names =
        Enum.GetValues<T>()
            .ToDictionary(value => value, value => JsonNamingPolicy.SnakeCaseLower.ConvertName($"{value}"));

    public static string Of(T value) => Names[value];
}
