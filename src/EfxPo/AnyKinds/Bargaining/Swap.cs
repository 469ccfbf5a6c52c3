using EfxPo.Arithmetic;

namespace EfxPo.AnyKinds.Bargaining;

/// <summary>A trader gives up a copy of one kind, and takes a copy of another. Either may be an empty slot.</summary>
internal readonly record struct Swap(Trader By, int Gives, int Takes)
{
    /// <summary>What it adds to the trader's utility. A <i>downward</i> swap adds less than 0.</summary>
    public Integer Gain => By.Values[Takes] - By.Values[Gives];

    public bool IsOpen => Width.Sign > 0;

    public Swap Reverse => new(By, Takes, Gives);

    /// <summary>For how many copies it is open.</summary>
    public Integer Width => Integer.Min(By.Spare(Gives), By.Room(Takes));

    /// <summary>What the trader pays for it.</summary>
    public Integer Price(ReadOnlySpan<Integer> prices) => prices[Takes] - prices[Gives];

    public void Push(Integer copies) => By.Swap(Gives, Takes, copies);
}
