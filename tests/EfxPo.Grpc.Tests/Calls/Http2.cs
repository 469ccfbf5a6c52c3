using System.Text;

namespace EfxPo.Grpc.Tests.Calls;

/// <summary>HTTP/2 by hand, for a client that does not keep to it.</summary>
internal static class Http2
{
    public const byte Headers = 1, Settings = 4, Continuation = 9;
    public const byte EndStream = 1, EndHeaders = 4;

    /// <summary>With empty settings.</summary>
    public static byte[] Preface { get; } = [.. "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n"u8, .. Frame(Settings, flags: 0, stream: 0, [])];

    /// <summary>The headers that open a call, and end it too if it is empty.</summary>
    public static byte[] Call(int stream, string method, bool isEmpty = false)
    {
        byte[] path = Encoding.ASCII.GetBytes($"/efxpo.v1.AllocationService/{method}");
        byte[] headers = [0x83, 0x86, 0x04, (byte)path.Length, .. path, 0x01, 1, (byte)'x', 0x0F, 0x10, 16, .. "application/grpc"u8];
        return Frame(Headers, EndHeaders | (isEmpty ? EndStream : 0), stream, headers);
    }

    public static byte[] Frame(byte type, int flags, int stream, byte[] payload) =>
        [0, (byte)(payload.Length / 256), (byte)(payload.Length % 256), type, (byte)flags, 0, 0, (byte)(stream / 256), (byte)(stream % 256), .. payload];
}
