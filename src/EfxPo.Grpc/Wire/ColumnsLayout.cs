using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EfxPo.Grpc.Admission;
using EfxPo.Input;
using Fields = EfxPo.V1.SolveColumnsRequest;

namespace EfxPo.Grpc.Wire;

/// <summary>The arrays of a <see cref="V1.SolveColumnsRequest"/>, of checked lengths and used in place.</summary>
internal sealed class ColumnsLayout
{
    private const int Sizes = Fields.SizesFieldNumber;
    private const int LastArray = Fields.TotalCapsFieldNumber;

    private readonly Request _request;

    // By field number.
    private readonly Extent[] _arrays = new Extent[LastArray + 1];

    /// <exception cref="RefusedException">The message is malformed, or its arrays disagree.</exception>
    public ColumnsLayout(Request request)
    {
        _request = request;
        var reader = new WireReader(request.Span);
        while (reader.TryReadTag(out uint tag))
        {
            switch (Tag.Split(tag))
            {
                case ( <= LastArray and int field, Tag.Delimited):
                    _arrays[field] = reader.ReadDelimited();
                    break;
                case (Fields.RulesFieldNumber, Tag.Delimited):
                    Rules = SmallMessages.MergeRules(Rules, reader.ReadMessage());
                    break;
                case (Fields.TraceparentFieldNumber, Tag.Delimited):
                    Traceparent = reader.ReadString();
                    break;
                default:
                    reader.Skip(tag);
                    break;
            }
        }

        CheckWidths();
        if (!BitConverter.IsLittleEndian)
        {
            ReverseEndianness();
        }

        HasIntegers = Has(Fields.FirstIntegersFieldNumber) || Has(Fields.SecondIntegersFieldNumber);

        // The weights and caps come last.
        HasTerms = _arrays.Skip(Fields.WeightsFieldNumber).Any(array => array.Length > 0);
        CheckLengths();
    }

    public Extent Traceparent { get; }

    public Rules Rules { get; }

    public bool HasIntegers { get; }

    /// <inheritdoc cref="AgentsLayout.HasTerms"/>
    public bool HasTerms { get; }

    /// <inheritdoc cref="InstanceLayout.IsPlain"/>
    public bool IsPlain => !HasTerms && Rules == default;

    /// <summary>How many rows each instance has.</summary>
    public ReadOnlySpan<uint> RowCounts => Array<uint>(Sizes);

    private int FirstField => HasIntegers ? Fields.FirstIntegersFieldNumber : Fields.FirstValuesFieldNumber;

    private int SecondField => HasIntegers ? Fields.SecondIntegersFieldNumber : Fields.SecondValuesFieldNumber;

    public Bundle SupplyOf(int instance) => new(
        Array<ulong>(Fields.FirstSuppliesFieldNumber)[instance],
        Array<ulong>(Fields.SecondSuppliesFieldNumber)[instance]);

    public ValueColumns ValuesOf(Range rows) =>
        new(Array<ulong>(FirstField)[rows], Array<ulong>(SecondField)[rows], areDoubles: !HasIntegers);

    public Terms TermsOf(Range rows) => !HasTerms ? default : new Terms
    {
        Weights = Optional(Fields.WeightsFieldNumber, rows),
        FirstCaps = Optional(Fields.FirstCapsFieldNumber, rows),
        SecondCaps = Optional(Fields.SecondCapsFieldNumber, rows),
        TotalCaps = Optional(Fields.TotalCapsFieldNumber, rows),
    };

    private static string NameOf(int field) => Fields.Descriptor.FindFieldByNumber(field).Name;

    private static int WidthOf(int field) => field == Sizes ? sizeof(uint) : sizeof(ulong);

    private bool Has(int field) => _arrays[field].Length > 0;

    private ReadOnlySpan<ulong> Optional(int field, Range rows) => Has(field) ? Array<ulong>(field)[rows] : [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<T> Array<T>(int field)
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(_request[_arrays[field]]);

    private void CheckWidths()
    {
        for (int field = Sizes; field <= LastArray; field++)
        {
            if (_arrays[field].Length % WidthOf(field) != 0)
            {
                throw Refusals.Invalid($"{NameOf(field)} has {_arrays[field].Length} bytes: "
                    + $"its length must be a multiple of {WidthOf(field)}");
            }
        }
    }

    private void CheckLengths()
    {
        if (HasIntegers && (Has(Fields.FirstValuesFieldNumber) || Has(Fields.SecondValuesFieldNumber)))
        {
            int values = Has(Fields.FirstValuesFieldNumber)
                ? Fields.FirstValuesFieldNumber
                : Fields.SecondValuesFieldNumber;
            throw Refusals.Invalid($"{NameOf(values)} and {NameOf(Has(FirstField) ? FirstField : SecondField)} "
                + "are both given: send values or integers, not both");
        }

        // Under 2^29 sizes of under 2^32 each: the sum cannot wrap round to the length of the arrays.
        long rows = 0;
        foreach (uint size in RowCounts)
        {
            rows += size;
        }

        for (int field = Fields.FirstSuppliesFieldNumber; field <= LastArray; field++)
        {
            bool isSupplies = field <= Fields.SecondSuppliesFieldNumber;
            bool isNeeded = isSupplies || field == FirstField || field == SecondField;
            (long needed, int entries) = (isSupplies ? RowCounts.Length : rows, Array<ulong>(field).Length);
            if (entries != needed && (isNeeded || entries > 0))
            {
                throw Refusals.Invalid(
                    $"{NameOf(field)} has length {entries} ({_arrays[field].Length} bytes), but sizes "
                    + (isSupplies ? $"has length {needed}" : $"add up to {needed}")
                    + $": it needs one entry for each {(isSupplies ? "instance" : "row")} "
                    + $"({needed * sizeof(ulong)} bytes)");
            }
        }
    }

    private void ReverseEndianness()
    {
        BinaryPrimitives.ReverseEndianness(RowCounts, Array<uint>(Sizes));
        for (int field = Sizes + 1; field <= LastArray; field++)
        {
            BinaryPrimitives.ReverseEndianness(Array<ulong>(field), Array<ulong>(field));
        }
    }
}
