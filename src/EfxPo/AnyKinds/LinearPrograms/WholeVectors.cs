using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.LinearPrograms;

/// <summary>Vectors of whole numbers, of which only the direction matters.</summary>
internal static class WholeVectors
{
    /// <summary>Adds ray · rise / run to a vector, and brings it to lowest terms. The run is above 0.</summary>
    public static void Slide(Integer[] vector, Integer[] ray, Integer rise, Integer run, WorkMeter work)
    {
        Integer common = Integer.Gcd(rise, run), divisor = 0;
        (rise, run) = (rise / common, run / common);
        long cost = (4 * vector.Length) + (10 * run.Cost);
        for (int axis = 0; axis < vector.Length; axis++)
        {
            if (!vector[axis].IsZero || !ray[axis].IsZero)
            {
                Integer entry = vector[axis] = (vector[axis] * run) + (ray[axis] * rise);
                divisor = divisor == 1 ? divisor : Integer.Gcd(entry, divisor);
                cost += 6 * entry.Cost;
            }
        }

        for (int axis = 0; axis < vector.Length && divisor != 1; axis++)
        {
            vector[axis] = vector[axis].IsZero ? 0 : vector[axis] / divisor;
        }

        work.Spend(cost);
    }

    /// <summary>The fractions, each times the least number that makes them all whole, which is the unit.</summary>
    /// <param name="fractions">Each run is above 0.</param>
    /// <param name="work">The meter.</param>
    /// <param name="unit">What stands for 1.</param>
    public static Integer[] MakeWhole(List<(Integer Rise, Integer Run)> fractions, WorkMeter work, out Integer unit)
    {
        Integer whole = 1;
        foreach ((Integer rise, Integer run) in fractions)
        {
            whole *= run / Integer.Gcd(whole * rise, run);
            work.Spend(20 * (whole.Cost + run.Cost));
        }

        unit = whole;
        return [.. fractions.Select(fraction => fraction.Rise * whole / fraction.Run)];
    }
}
