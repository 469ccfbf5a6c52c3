using EfxPo.AnyKinds.Problems;
using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Auditing;

/// <summary>
/// An allocation under audit, in the order of the rows. A row <i>keeps</i> all that it holds but for worthless goods
/// above its minimums. Those lie <i>idle</i> with what is left over, and take no room in a trade. Immutable.
/// </summary>
internal sealed class Estate
{
    /// <summary>The room under no cap: more than any trade could use.</summary>
    private static readonly Int128 Endless = Int128.One << 120;

    private readonly Int128[] _keptInAll;
    private readonly Int128[] _counted;

    public Estate(Economy economy, ulong[] copies)
    {
        (Economy, Copies, Kept) = (economy, copies, [.. copies]);
        (Given, Idle) = (new Int128[Kinds], new Int128[Kinds]);
        (_keptInAll, _counted) = (new Int128[Rows], new Int128[Rows]);
        for (int kind = 0; kind < Kinds; kind++)
        {
            Idle[kind] = economy.Supply[kind];
        }

        for (int row = 0, cell = 0; row < Rows; row++)
        {
            for (int kind = 0; kind < Kinds; kind++, cell++)
            {
                bool counts = economy.AreChores || economy.Wants(row, kind);
                Kept[cell] = counts ? copies[cell] : Math.Min(copies[cell], economy.Minimum(row, kind));
                Given[kind] += copies[cell];
                Idle[kind] -= Kept[cell];
                _keptInAll[row] += Kept[cell];
                _counted[row] += counts ? copies[cell] : 0;
            }
        }
    }

    public Economy Economy { get; }

    public int Rows => Economy.Agents;

    public int Kinds => Economy.Kinds;

    /// <summary>"good" or "chore".</summary>
    public string Noun => Economy.AreChores ? "chore" : "good";

    public ulong[] Copies { get; }

    public ulong[] Kept { get; }

    /// <summary>Of each kind, in all bundles together.</summary>
    public Int128[] Given { get; }

    /// <summary>Of each kind.</summary>
    public Int128[] Idle { get; }

    public static Int128 Sum(ReadOnlySpan<ulong> bundle)
    {
        Int128 sum = 0;
        foreach (ulong copies in bundle)
        {
            sum += copies;
        }

        return sum;
    }

    public ReadOnlySpan<ulong> BundleOf(int row) => Economy.BundleOf(Copies, row);

    /// <summary>What one copy does for a row: its value, or minus its cost.</summary>
    public Integer Utility(int row, int kind) =>
        Economy.AreChores ? -Economy.Values[row, kind] : Economy.Values[row, kind];

    /// <summary>The copies that a row within its bounds could give up.</summary>
    public ulong Spare(int row, int kind) => Kept[Economy.Cell(row, kind)] - Economy.Minimum(row, kind);

    /// <summary>The copies that a row within its bounds could take, and would.</summary>
    public Int128 Room(int row, int kind) =>
        Economy.Wants(row, kind) ? Under(Economy.Cap(row, kind), Kept[Economy.Cell(row, kind)]) : 0;

    /// <summary>How far a row is above its total minimum.</summary>
    public Int128 TotalSpare(int row) => _counted[row] - Economy.TotalMinimum(row);

    /// <summary>How far a row is below its total cap.</summary>
    public Int128 TotalRoom(int row) => Under(Economy.TotalCap(row), _keptInAll[row]);

    /// <summary>
    /// Lists what a row could give and take in a swap of one copy for another. Kind k is an empty slot, and row n is
    /// the stock, which has the idle goods and takes any good.
    /// </summary>
    public void ListSwaps(int row, List<int> gives, List<int> takes)
    {
        gives.Clear();
        takes.Clear();
        bool isStock = row == Rows;
        for (int kind = 0; kind <= Kinds && !(isStock && Economy.AreChores); kind++)
        {
            bool isSlot = kind == Kinds;
            if (isStock ? isSlot || Idle[kind] > 0 : isSlot ? TotalRoom(row) > 0 : Spare(row, kind) > 0)
            {
                gives.Add(kind);
            }

            if (isStock || (isSlot ? TotalSpare(row) : Room(row, kind)) > 0)
            {
                takes.Add(kind);
            }
        }
    }

    /// <summary>As <see cref="Utility"/>, also for the slot and the stock of <see cref="ListSwaps"/>.</summary>
    public Integer SwapUtility(int row, int kind) => row == Rows || kind == Kinds ? 0 : Utility(row, kind);

    private static Int128 Under(ulong cap, Int128 held) => cap == Problem.NoCap ? Endless : cap - held;
}
