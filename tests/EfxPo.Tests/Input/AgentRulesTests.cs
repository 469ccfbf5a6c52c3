namespace EfxPo.Tests.Input;

public class AgentRulesTests
{
    [Theory]
    [InlineData(-2.5, "is -2.5: values must be zero or more")]
    [InlineData(-5e-324, "is -5E-324: values must be zero or more")]
    [InlineData(double.NaN, "is NaN: values must be finite numbers")]
    [InlineData(double.PositiveInfinity, "is Infinity: values must be finite numbers")]
    [InlineData(double.NegativeInfinity, "is -Infinity: values must be finite numbers")]
    public void Agents_BadValueInAnyRow_NamesListAndRow(double value, string complaint)
    {
        for (int row = 0; row < 19; row++)
        {
            double[] good = [.. Enumerable.Repeat(1.0, 19)], bad = [.. good];
            bad[row] = value;

            Assert.Equal($"first[{row}] {complaint}", Refusal(() => _ = new Agents(bad, good)));
            Assert.Equal($"second[{row}] {complaint}", Refusal(() => _ = new Agents(good, bad)));
        }
    }

    [Fact]
    public void Agents_BadShape_SaysWhatIsMissing()
    {
        Assert.StartsWith("first and second are empty", Refusal(() => _ = new Agents([], [])));
        Assert.StartsWith("first and second are empty", Refusal(() => Solver.Solve(default, default)));
        Assert.StartsWith("first and second are empty", Refusal(() => _ = new Population(default)));
        Assert.StartsWith("second[1] is missing", Refusal(() => _ = new Agents([1, 2], [1])));
        Assert.StartsWith("first[0] is missing", Refusal(() => _ = new Agents([], [1])));
        Assert.StartsWith("counts[1] is missing", Refusal(() => _ = new Agents([1, 2], [1, 2], [1])));
        Assert.StartsWith("counts are all 0", Refusal(() => _ = new Agents([1, 2], [1, 2], [0, 0])));
    }

    [Theory]
    [InlineData((ulong)long.MaxValue, 1, 1)]
    [InlineData(1UL, ulong.MaxValue, 1)]
    [InlineData(1UL << 63, 1UL << 63, 0)]
    public void Agents_CountsOverflow_NamesTheRow(ulong first, ulong second, int row) =>
        Assert.StartsWith($"counts[{row}] is ", Refusal(() => _ = new Agents([1, 2], [1, 2], [first, second])));

    [Fact]
    public void Agents_NegativeZero_IsZero()
    {
        static string[] Solve(double zero) =>
            Solver.Solve(new Agents([zero, 1, zero, 2, 3], [1, zero, zero, 5, zero]), new Bundle(7, 4)).Describe();

        Assert.Equal(Solve(0.0), Solve(-0.0));
    }

    private static string Refusal(Action action) => Assert.Throws<ArgumentException>(action).Message;
}
