using System.Numerics;
using EfxPo.Arithmetic;
using EfxPo.Work;

namespace EfxPo.AnyKinds.Auditing;

/// <summary>
/// Weighs the rows' utilities so that an allocation comes close to making the most of their sum. That leaves a search
/// little room. Any weights above 0 give it the same verdict, so these are found roughly, in floats.
/// </summary>
internal static class Multipliers
{
    private const int Rounds = 200;

    public static Integer[] Fit(Estate estate, int[] rows, int[] kinds, WorkMeter work)
    {
        work.Spend(Rounds * 10L * rows.Length * kinds.Length);
        int sign = estate.Economy.AreChores ? -1 : 1;
        Integer[] tops = Array.ConvertAll(rows, row => kinds.Max(kind => estate.Economy.Values[row, kind]) + 1);
        double[][] values = [.. rows.Select((row, place) =>
            Array.ConvertAll(
                kinds, kind => new Fraction(estate.Economy.Values[row, kind], tops[place]).Approximate()))];
        double[] weights = Array.ConvertAll(rows, _ => 1.0), best = [.. weights], surplus = new double[rows.Length];
        double leastWaste = double.PositiveInfinity;
        for (int round = 0; round < Rounds; round++)
        {
            // Each kind goes to its highest bidder. Whoever then does better than before must bid less.
            Array.Clear(surplus);
            double waste = 0, all = 0;
            for (int column = 0; column < kinds.Length; column++)
            {
                int winner = -1;
                double Bid(int place) => sign * weights[place] * values[place][column];
                for (int place = 0; place < rows.Length; place++)
                {
                    bool bids = estate.Economy.Wants(rows[place], kinds[column]);
                    winner = bids && (winner < 0 || Bid(place) > Bid(winner)) ? place : winner;
                }

                for (int place = 0; place < rows.Length && winner >= 0; place++)
                {
                    double copies = estate.Spare(rows[place], kinds[column]);
                    (waste, all) = (waste + (copies * (Bid(winner) - Bid(place))), all + (copies * sign * Bid(place)));
                    surplus[winner] += sign * copies * values[winner][column];
                    surplus[place] -= sign * copies * values[place][column];
                }
            }

            (leastWaste, best) = waste / all < leastWaste ? (waste / all, [.. weights]) : (leastWaste, best);
            for (int place = 0; place < rows.Length; place++)
            {
                weights[place] *= 1 - (Math.Sign(surplus[place]) / (2.0 + round));
            }
        }

        Integer scale = tops.Max();
        return [.. best.Select(
            (weight, place) => 1 + (new BigInteger(weight * 1024) * scale / tops[place]))];
    }
}
