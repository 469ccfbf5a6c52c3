using EfxPo.AnyKinds.LinearPrograms;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>
/// A row that gains nothing, and is open both ways, <i>pins</i> some prices to each other in every program. Most prices
/// are pinned, and a trade changes only a few pins. So they are kept solved, and a program's unknowns are only how far
/// to go along each ray that they leave free. Not thread-safe.
/// </summary>
internal sealed class Pins
{
    private readonly WorkMeter _work;

    // Each ray changes its own row's price, and no other's. A free ray has no row: it raises a kind that no other
    // moves.
    private readonly Integer[][] _rays;
    private readonly Row?[] _rows;

    public Pins(int kinds, WorkMeter work)
    {
        (_work, _rays, _rows) = (work, new Integer[kinds][], new Row?[kinds]);
        for (int kind = 0; kind < kinds; kind++)
        {
            (_rays[kind] = new Integer[kinds])[kind] = 1;
        }
    }

    /// <summary>
    /// Any prices that keep the pins are a sum of these, with weights of zero or more, less a constant.
    /// </summary>
    public Integer[][] FreeRays => [.. _rays.Where((_, edge) => _rows[edge] is null)];

    /// <summary>Lets go of each row that is no longer a pin.</summary>
    public void Release()
    {
        for (int edge = 0; edge < _rays.Length; edge++)
        {
            if (_rows[edge] is { IsPin: false })
            {
                int kind = Array.FindIndex(_rays[edge], entry => !entry.IsZero);
                Pivot(edge, null, Array.ConvertAll(_rays, ray => ray[kind]));
            }
        }
    }

    /// <summary>It does nothing if the other pins imply this one.</summary>
    public void Add(Row pin)
    {
        Integer[] slopes = Array.ConvertAll(_rays, ray => pin.Price(ray));
        _work.Spend(_rays.Length * 40);

        // The sparsest ray keeps the others sparse.
        int sparsest = Enumerable.Range(0, _rays.Length)
            .Where(edge => _rows[edge] is null && !slopes[edge].IsZero)
            .OrderBy(edge => _rays[edge].Count(entry => !entry.IsZero))
            .FirstOrDefault(-1);
        if (sparsest >= 0)
        {
            Pivot(sparsest, pin, slopes);
        }
    }

    /// <summary>The rows, with as much of each pin, forwards or back, as leaves no kind's count changed.</summary>
    /// <param name="rows">Their sum has the price 0 on every free ray.</param>
    public List<(Row Row, Integer Weight)> Balance(List<(Row Row, Integer Weight)> rows)
    {
        var flow = new Integer[_rays.Length];
        rows.ForEach(each => each.Row.AddTo(flow, each.Weight));

        List<Row> pins = [];
        List<(Integer, Integer)> weights = [];
        for (int edge = 0; edge < _rays.Length; edge++)
        {
            if (_rows[edge] is { } pin && Dot(flow, _rays[edge]) is { IsZero: false } price)
            {
                pins.Add(pin);
                weights.Add((-price, pin.Price(_rays[edge])));
            }
        }

        Integer[] whole = WholeVectors.MakeWhole(weights, _work, out Integer unit);
        return [.. rows.Select(each => (each.Row, each.Weight * unit)), .. pins.Zip(whole)];
    }

    private Integer Dot(Integer[] flow, Integer[] ray)
    {
        (Integer sum, long cost) = (0, 2 * flow.Length);
        for (int kind = 0; kind < flow.Length; kind++)
        {
            if (!flow[kind].IsZero && !ray[kind].IsZero)
            {
                sum += flow[kind] * ray[kind];
                cost += 2 * sum.Cost;
            }
        }

        _work.Spend(cost);
        return sum;
    }

    /// <summary>Makes one ray the only one with a slope, and that above 0.</summary>
    private void Pivot(int edge, Row? row, Integer[] slopes)
    {
        _rows[edge] = row;
        if (slopes[edge].Sign < 0)
        {
            (_rays[edge], slopes[edge]) = (Array.ConvertAll(_rays[edge], entry => -entry), -slopes[edge]);
        }

        for (int other = 0; other < _rays.Length; other++)
        {
            if (other != edge && !slopes[other].IsZero)
            {
                WholeVectors.Slide(_rays[other], _rays[edge], -slopes[other], slopes[edge], _work);
            }
        }
    }
}
