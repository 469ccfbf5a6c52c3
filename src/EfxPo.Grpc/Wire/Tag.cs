namespace EfxPo.Grpc.Wire;

/// <summary>A protobuf tag: a field's number above three bits of wire type.</summary>
internal static class Tag
{
    public const int Varint = 0;
    public const int Fixed64 = 1;
    public const int Delimited = 2;
    public const int StartGroup = 3;
    public const int EndGroup = 4;
    public const int Fixed32 = 5;

    public static uint Of(int field, int type) => ((uint)field << 3) | (uint)type;

    public static int Field(uint tag) => (int)(tag >> 3);

    public static int Type(uint tag) => (int)(tag & 7);

    public static (int Field, int Type) Split(uint tag) => (Field(tag), Type(tag));
}
