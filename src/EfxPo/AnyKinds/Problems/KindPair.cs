using System.Runtime.InteropServices;

namespace EfxPo.AnyKinds.Problems;

/// <summary>
/// A problem in which just two kinds count, as Solve and Verify take it. Its rows are the agents. Immutable.
/// </summary>
internal sealed class KindPair
{
    private readonly Economy _economy;
    private readonly bool _areDoubles;
    private readonly ulong[] _firstValues;
    private readonly ulong[] _secondValues;

    private KindPair(in Problem problem, Economy economy, int first, int second)
    {
        (_economy, First, Second, _areDoubles) = (economy, first, second, problem.Integers.IsEmpty);
        ReadOnlySpan<ulong> values = _areDoubles
            ? MemoryMarshal.Cast<double, ulong>(problem.Doubles)
            : problem.Integers;
        (_firstValues, _secondValues) = (new ulong[economy.Agents], new ulong[economy.Agents]);
        for (int agent = 0; agent < economy.Agents; agent++)
        {
            ReadOnlySpan<ulong> row = economy.BundleOf(values, economy.RowOf(agent));
            _firstValues[agent] = economy.Values.IsZero(agent, first) ? 0 : row[first];
            _secondValues[agent] = economy.Values.IsZero(agent, second) ? 0 : row[second];
        }
    }

    public int First { get; }

    public int Second { get; }

    public Bundle Supply => new(_economy.Supply[First], _economy.Supply[Second]);

    /// <summary>With their weights, and their caps on goods. Solve and Verify know of no other rule.</summary>
    public Agents Agents
    {
        get
        {
            bool hasCaps = _economy.HasCaps && !_economy.AreChores;
            Agents agents = _areDoubles
                ? new(MemoryMarshal.Cast<ulong, double>(_firstValues), MemoryMarshal.Cast<ulong, double>(_secondValues))
                : new(_firstValues, _secondValues);
            return agents with
            {
                Weights = _economy.WeighEqually ? null : Column(_economy.Weight),
                FirstCaps = hasCaps ? Column(agent => _economy.Cap(agent, First)) : null,
                SecondCaps = hasCaps ? Column(agent => _economy.Cap(agent, Second)) : null,
                TotalCaps = hasCaps ? Column(_economy.TotalCap) : null,
            };
        }
    }

    /// <summary>Null unless just two kinds count.</summary>
    public static KindPair? Of(in Problem problem, Economy economy, Func<int, bool> counts) =>
        Enumerable.Range(0, economy.Kinds).Where(counts).Take(3).ToArray() is [int first, int second]
            ? new KindPair(problem, economy, first, second)
            : null;

    public T[] Column<T>(Func<int, T> entry) => [.. Enumerable.Range(0, _economy.Agents).Select(entry)];
}
