using System.Numerics;
using System.Runtime.CompilerServices;
using EfxPo.Memory;
using EfxPo.Work;

namespace EfxPo.TwoKinds.Methods.Market;

/// <summary>The steps that a finished <see cref="LevelSearch{T}"/> has passed, and some of the tied ones.</summary>
internal sealed class Settlement<T> : IDisposable
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly Line<T> _line;
    private readonly LevelSearch<T> _search;
    private readonly WorkMeter _work;
    private readonly Tie[] _ties;

    /// <param name="line">The agents.</param>
    /// <param name="search">It must not begin again while this is in use.</param>
    /// <param name="take">
    /// Is offered each tied step in turn, with the agents of one party who would take it, and says how many do.
    /// </param>
    /// <param name="work">Takes the work.</param>
    public Settlement(Line<T> line, LevelSearch<T> search, Func<Step, long, long> take, WorkMeter work)
    {
        (_line, _search, _work, Held) = (line, search, work, search.Held);
        _ties = Buffers<Tie>.Rent(search.Tied.Length);
        Span<Tie> ties = Ties;
        for (int i = 0; i < ties.Length; i++)
        {
            int party = search.Tied[i].Party;
            Path<T> path = line.PathOf(party);
            ties[i] = new Tie { Party = party, Weight = path.Weight, Step = path.StepAfter(search.Tied[i].Least) };
        }

        ties.Sort();
        foreach (ref Tie tie in ties)
        {
            tie.Takers = take(tie.Step, line.AgentsOf(tie.Party));
            Held += tie.Step.Change() * tie.Takers;
        }

        ties.Sort(static (x, y) => x.Party.CompareTo(y.Party));
    }

    public static int BytesPerParty => Unsafe.SizeOf<Tie>();

    public Copies Held { get; }

    private Span<Tie> Ties => _ties.AsSpan(0, _search.Tied.Length);

    /// <summary>Adds everyone's bundle in the order of the line, and counts the upgrades among their steps.</summary>
    /// <param name="runs">Takes the bundles.</param>
    /// <param name="leftOut">The bundle of the agent that the line has left out, if there is one.</param>
    public Int128 AddTo(RunList runs, Bundle? leftOut = null)
    {
        Line<T> line = _line;
        Bound passed = _search.Passed;
        ReadOnlySpan<Tie> ties = Ties;
        Int128 upgrades = 0;
        for (int party = 0; party < line.Parties; party++)
        {
            _work.SpendInLoop(party, line.Parties, stepsEach: 10);
            if (party == line.FirstAfterCut && leftOut is { } bundle)
            {
                runs.Add(1, bundle);
            }

            if (line.AgentsOf(party) == 0)
            {
                continue;
            }

            Path<T> path = line.PathOf(party);
            T steps = passed.Level.IsTop ? path.Length : passed.StepsOf(path);
            Tie tie = !ties.IsEmpty && ties[0].Party == party ? ties[0] : default;
            ties = tie.Weight > 0 ? ties[1..] : ties;

            // Within a party too, firsts go to the front of the line and seconds to the back.
            Add(path, steps + T.One, tie.Step.TakesFirst() ? tie.Takers : 0);
            Add(path, steps, line.AgentsOf(party) - tie.Takers);
            Add(path, steps + T.One, tie.Step.TakesFirst() ? 0 : tie.Takers);
        }

        return upgrades;

        void Add(in Path<T> path, T steps, long agents)
        {
            if (agents > 0)
            {
                runs.Add(agents, path.After(steps).ToBundle());
                upgrades = unchecked(upgrades + (Int128.CreateTruncating(path.UpgradesAmong(steps)) * agents));
            }
        }
    }

    public void Dispose() => Buffers<Tie>.Return(_ties);

    private struct Tie : IComparable<Tie>
    {
        public ulong Weight;
        public long Takers;
        public int Party;
        public Step Step;

        /// <summary>Firsts from the front of the line, and then seconds from its back.</summary>
        private readonly long Turn => Step.TakesFirst() ? Party : long.MaxValue - Party;

        /// <summary>The heavier agent steps first.</summary>
        public readonly int CompareTo(Tie other) =>
            Weight != other.Weight ? other.Weight.CompareTo(Weight) : Turn.CompareTo(other.Turn);
    }
}
