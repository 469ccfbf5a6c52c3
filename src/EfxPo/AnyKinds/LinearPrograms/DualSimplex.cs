using System.Diagnostics;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.LinearPrograms;

/// <summary>
/// Finds the lexicographically least point, with every unknown at least 0, that meets rows which are too many to list.
/// The caller looks at <see cref="Point"/>, and imposes any row that it breaks, until it breaks none. A row that was
/// imposed may be broken again later. Each one raises the point, so this ends. Exact, and not thread-safe.
/// </summary>
/// <typeparam name="TTag">What the caller knows a row by.</typeparam>
internal sealed class DualSimplex<TTag>
{
    private readonly WorkMeter _work;
    private readonly int _unknowns;

    // The numerators, and then their denominator. Rays end in a 0, so that one step serves both. Each has its own
    // scale, in lowest terms: one denominator for all would be far longer, and every pivot would change every ray.
    private readonly Integer[] _point;
    private readonly Edge[] _edges;
    private readonly Integer[] _slopes;
    private Constraint _refused;

    public DualSimplex(int unknowns, WorkMeter work)
    {
        work.Spend(unknowns * (40L + (4L * unknowns)));
        (_unknowns, _work) = (unknowns, work);
        (_point, _edges, _slopes) = (new Integer[unknowns + 1], new Edge[unknowns], new Integer[unknowns]);
        _point[unknowns] = 1;
        for (int axis = 0; axis < unknowns; axis++)
        {
            _edges[axis] = new Edge(new Integer[unknowns + 1], default);
            _edges[axis].Ray[axis] = 1;
        }
    }

    /// <summary>The unknowns, each times <see cref="Denominator"/>.</summary>
    public ReadOnlySpan<Integer> Point => _point.AsSpan(0, _unknowns);

    /// <summary>Above 0.</summary>
    public Integer Denominator => _point[_unknowns];

    /// <summary>The rows that fix the point, together with any unknowns that are held at 0.</summary>
    public IEnumerable<TTag> TightRows => _edges.Where(edge => edge.Tight.IsRow).Select(edge => edge.Tight.Tag!);

    /// <summary>Requires that row · x ≥ least, which the point must break.</summary>
    /// <returns>False if no point meets the rows. Then <see cref="Conflict"/> says why.</returns>
    public bool Impose(ReadOnlySpan<Integer> row, Integer least, TTag tag)
    {
        bool isMet = Pivot(new Constraint(TermsOf(row), IsRow: true, tag), least);
        while (isMet && Array.FindIndex(_point, x => x.Sign < 0) is >= 0 and int axis)
        {
            isMet = Pivot(new Constraint([new Term(axis, 1)], IsRow: false, default), 0);
        }

        return isMet;
    }

    /// <summary>
    /// Weights above 0 by which tight rows add up to the proof that the first unknown can be no less: in their sum no
    /// other unknown has a positive coefficient.
    /// </summary>
    public List<(TTag Tag, Integer Weight)> Duals() => Weigh(edge => _edges[edge].Ray[0], out _);

    /// <summary>
    /// After a row was refused: weights above 0 by which rows add up to one with no positive coefficient, and a least
    /// above 0.
    /// </summary>
    public List<(TTag Tag, Integer Weight)> Conflict()
    {
        List<(TTag Tag, Integer Weight)> rows = Weigh(edge => -_slopes[edge], out Integer unit);
        return _refused.IsRow ? [.. rows, (_refused.Tag!, unit)] : rows;
    }

    private static Term[] TermsOf(ReadOnlySpan<Integer> row)
    {
        int count = 0;
        foreach (Integer coefficient in row)
        {
            count += coefficient.IsZero ? 0 : 1;
        }

        var terms = new Term[count];
        for (int axis = 0; count > 0; axis++)
        {
            if (!row[axis].IsZero)
            {
                terms[--count] = new Term(axis, row[axis]);
            }
        }

        return terms;
    }

    private static Integer Dot(Term[] terms, Integer[] vector)
    {
        Integer sum = 0;
        foreach (Term term in terms)
        {
            sum += term.Coefficient * vector[term.Axis];
        }

        return sum;
    }

    private bool Pivot(Constraint broken, Integer least)
    {
        Integer shortfall = (least * Denominator) - Dot(broken.Terms, _point);
        Debug.Assert(shortfall.Sign > 0, "The row is met already.");

        int leaving = -1;
        for (int edge = 0; edge < _unknowns; edge++)
        {
            _slopes[edge] = Dot(broken.Terms, _edges[edge].Ray);
            leaving = _slopes[edge].Sign > 0 && (leaving < 0 || RisesLess(edge, leaving)) ? edge : leaving;
            _work.Spend(broken.Terms.Length * _slopes[edge].Cost);
        }

        if (leaving < 0)
        {
            _refused = broken;
            return false;
        }

        Integer[] ray = _edges[leaving].Ray;
        WholeVectors.Slide(_point, ray, shortfall, _slopes[leaving], _work);
        for (int edge = 0; edge < _unknowns; edge++)
        {
            if (edge != leaving && !_slopes[edge].IsZero)
            {
                WholeVectors.Slide(_edges[edge].Ray, ray, -_slopes[edge], _slopes[leaving], _work);
            }
        }

        _edges[leaving] = new Edge(ray, broken);
        return true;
    }

    /// <summary>Whether meeting the row along one edge ends at a lesser point than along another.</summary>
    private bool RisesLess(int edge, int other)
    {
        (Integer[] ray, Integer[] rival) = (_edges[edge].Ray, _edges[other].Ray);
        int order = 0;
        for (int axis = 0; order == 0; axis++)
        {
            order = Integer.CompareProducts(ray[axis], _slopes[other], rival[axis], _slopes[edge]);
        }

        _work.Spend((4L * _unknowns) + _slopes[edge].Cost);
        return order < 0;
    }

    /// <summary>The tight rows, each by what its edge adds to some quantity for a unit of the row's slack.</summary>
    private List<(TTag Tag, Integer Weight)> Weigh(Func<int, Integer> rise, out Integer unit)
    {
        List<TTag> tags = [];
        List<(Integer, Integer)> weights = [];
        for (int edge = 0; edge < _unknowns; edge++)
        {
            if (_edges[edge].Tight.IsRow && rise(edge) is { Sign: > 0 } up)
            {
                tags.Add(_edges[edge].Tight.Tag!);
                weights.Add((up, Dot(_edges[edge].Tight.Terms, _edges[edge].Ray)));
            }
        }

        return [.. tags.Zip(WholeVectors.MakeWhole(weights, _work, out unit))];
    }

    private readonly record struct Term(int Axis, Integer Coefficient);

    /// <summary>A caller's row, or else an unknown's bound of 0.</summary>
    private readonly record struct Constraint(Term[] Terms, bool IsRow, TTag? Tag);

    /// <summary>The ray on which one tight constraint goes slack, and the others stay tight.</summary>
    private readonly record struct Edge(Integer[] Ray, Constraint Tight);
}
