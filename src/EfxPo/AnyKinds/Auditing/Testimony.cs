using System.Globalization;
using System.Numerics;

namespace EfxPo.AnyKinds.Auditing;

/// <summary>Puts numbers into the words and witnesses of findings.</summary>
internal static class Testimony
{
    public static string Text<T>(T number)
        where T : IBinaryInteger<T> => number.ToString(null, CultureInfo.InvariantCulture);

    public static string[] Texts(ReadOnlySpan<ulong> bundle) => Array.ConvertAll(bundle.ToArray(), Text);

    /// <summary>A witness leaves a divisor of 1 empty.</summary>
    public static string Divisor(BigInteger divisor) => divisor.IsOne ? "" : Text(divisor);

    public static string Amount(Witness.Evidence evidence) =>
        evidence.Divisor.Length == 0 ? evidence.Amount : $"{evidence.Amount}/{evidence.Divisor}";

    public static Finding Unknown(string reason) => new(reason, new Witness.Undecided(0));
}
