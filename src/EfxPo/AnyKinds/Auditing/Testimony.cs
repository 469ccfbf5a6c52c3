using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Auditing;

/// <summary>Puts numbers into the words and witnesses of findings.</summary>
internal static class Testimony
{
    public static string Text(Integer number) => number.ToString();

    public static string[] Texts(ReadOnlySpan<ulong> bundle) =>
        Array.ConvertAll(bundle.ToArray(), copies => Text(copies));

    /// <summary>A witness leaves a divisor of 1 empty.</summary>
    public static string Divisor(Integer divisor) => divisor == 1 ? "" : Text(divisor);

    public static string Amount(Witness.Evidence evidence) =>
        evidence.Divisor.Length == 0 ? evidence.Amount : $"{evidence.Amount}/{evidence.Divisor}";

    public static Finding Unknown(string reason) => new(reason, new Witness.Undecided(0));
}
