using System.Text;

namespace EfxPo.Grpc.Tests.Calls;

/// <summary>HTTP/2 by hand, for a client that does not keep to it.</summary>
internal static class Http2
{
    /// <summary>With empty settings.</summary>
    public static byte[] Preface { get; } = [.. "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n"u8, 0, 0, 0, 4, 0, 0, 0, 0, 0];

    /// <summary>The headers that open a call, and end it too if it is empty.</summary>
    public static byte[] Call(int stream, string method, bool isEmpty = false)
    {
        byte[] path = Encoding.ASCII.GetBytes($"/efxpo.v1.AllocationService/{method}");
        byte[] headers = [0x83, 0x86, 0x04, (byte)path.Length, .. path, 0x01, 1, (byte)'x', 0x0F, 0x10, 16, .. "application/grpc"u8];
        return [0, 0, (byte)headers.Length, 1, (byte)(isEmpty ? 5 : 4), 0, 0, (byte)(stream / 256), (byte)(stream % 256), .. headers];
    }
}
