using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace EfxPo.Grpc.Testing;

public static class Wait
{
    /// <summary>Long enough for a busy machine. It only keeps a broken test from hanging.</summary>
    public static TimeSpan Patience { get; } = TimeSpan.FromSeconds(90);

    public static Task UntilAsync(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string text = "") =>
        UntilAsync(() => Task.FromResult(condition()), text);

    public static async Task UntilAsync(Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string text = "")
    {
        for (var clock = Stopwatch.StartNew(); !await condition(); await Task.Delay(20))
        {
            if (clock.Elapsed > Patience)
            {
                throw new TimeoutException($"Never true: {text}");
            }
        }
    }
}
