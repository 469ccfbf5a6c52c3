using System.Numerics;

namespace EfxPo.AnyKinds.Exchanging;

/// <summary>
/// For each pair of kinds, the holder of one who is nearest to switching to the other. That is a matter of taste, so no
/// price changes it. Each pair has a knockout tournament, whose first round is among blocks of 64 agents. Not
/// thread-safe.
/// </summary>
internal sealed class Switchers
{
    private const int Nobody = -1;

    private readonly ExchangeTerms _terms;
    private readonly int _blocks;

    // For each kind held: a bit for each holder, and each match's winner for every other kind. Match 1 is the final.
    private readonly ulong[] _holders;
    private readonly int[][] _winners;

    public Switchers(ExchangeTerms terms)
    {
        (_terms, _blocks) = (terms, Blocks(terms.Agents));
        _holders = new ulong[terms.Kinds * _blocks];
        _winners = new int[terms.Kinds][];
        for (int kind = 0; kind < terms.Kinds; kind++)
        {
            _winners[kind] = new int[terms.Supply[kind] == 0 ? 0 : ((2 * _blocks) - 1) * terms.Kinds];
            Array.Fill(_winners[kind], Nobody);
        }
    }

    public static long Bytes(int agents, int kinds) => 8L * Blocks(agents) * kinds * (kinds + 1);

    /// <summary>It is −1 if no holder wants the other kind.</summary>
    public int Nearest(int held, int other) => _winners[held][other];

    public void Add(int agent, int held)
    {
        _holders[(held * _blocks) + (agent / 64)] |= 1UL << agent;
        for (int other = 0; other < _terms.Kinds; other++)
        {
            int match = other != held && _terms.Wants(agent, other) ? _blocks + (agent / 64) : 0;
            for (; match > 0 && Better(agent, Winner(held, other, match), held, other) == agent; match /= 2)
            {
                Winner(held, other, match) = agent;
            }
        }
    }

    public void Remove(int agent, int held)
    {
        _holders[(held * _blocks) + (agent / 64)] &= ~(1UL << agent);
        for (int other = 0; other < _terms.Kinds; other++)
        {
            for (int match = _blocks + (agent / 64); match > 0 && Winner(held, other, match) == agent; match /= 2)
            {
                Winner(held, other, match) = match >= _blocks
                    ? BestOfBlock(match - _blocks, held, other)
                    : Better(Winner(held, other, 2 * match), Winner(held, other, (2 * match) + 1), held, other);
            }
        }
    }

    private static int Blocks(int agents) => ((agents - 1) / 64) + 1;

    private ref int Winner(int held, int other, int match) => ref _winners[held][((match - 1) * _terms.Kinds) + other];

    private int BestOfBlock(int block, int held, int other)
    {
        int best = Nobody;
        for (ulong rest = _holders[(held * _blocks) + block]; rest != 0; rest &= rest - 1)
        {
            int agent = (block * 64) + BitOperations.TrailingZeroCount(rest);
            best = _terms.Wants(agent, other) ? Better(agent, best, held, other) : best;
        }

        return best;
    }

    private int Better(int first, int second, int held, int other) =>
        first == Nobody || second == Nobody ? Math.Max(first, second)
        : _terms.CompareTastes(first, second, other, held) switch
        {
            > 0 => first,
            < 0 => second,
            _ => Math.Min(first, second),
        };
}
