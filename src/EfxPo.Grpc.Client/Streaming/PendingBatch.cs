using System.Diagnostics;
using EfxPo.V1;
using Grpc.Core;

namespace EfxPo.Grpc.Client.Streaming;

/// <summary>
/// Neighbouring instances, or problems, and their results so far. It has one owner at a time: its maker, then a
/// stream, then the caller.
/// </summary>
internal abstract class PendingBatch(long number)
{
    private readonly TaskCompletionSource _answered = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _mostPerMessage = int.MaxValue;

    /// <summary>What makes the server's spans children of the current activity.</summary>
    public static string Traceparent => Activity.Current is { IdFormat: ActivityIdFormat.W3C, Id: { } id } ? id : "";

    /// <summary>The call that carries it.</summary>
    public abstract Method<StreamRequest, byte[]> Method { get; }

    /// <summary>Its place in the source.</summary>
    public long Number => number;

    public int Count { get; protected set; }

    public long Bytes { get; protected set; }

    public int Unanswered => Count - Answers;

    public Task Answered => _answered.Task;

    protected int Answers { get; private set; }

    public static InvalidDataException Surplus() => new("The server sent more results than it was sent instances.");

    /// <summary>The instances that have no result yet: one message, unless that has been halved.</summary>
    public List<StreamRequest> UnansweredMessages()
    {
        List<StreamRequest> messages = [];
        for (int start = Answers, count; start < Count; start += count)
        {
            count = Math.Min(_mostPerMessage, Count - start);
            messages.Add(Message(start, count));
        }

        return messages;
    }

    /// <summary>Halves the first unanswered message and those after it. False if it has only one instance.</summary>
    public bool TryHalve()
    {
        int half = Math.Min(_mostPerMessage, Unanswered) / 2;
        _mostPerMessage = half > 0 ? half : _mostPerMessage;
        return half > 0;
    }

    /// <summary>Takes its own results from the start of an encoded reply, and returns their length.</summary>
    public abstract int Read(ArraySegment<byte> reply);

    /// <summary>Answers the first unanswered instance in the server's place.</summary>
    public abstract void Fail(Error error);

    protected abstract StreamRequest Message(int start, int count);

    protected virtual void Advance(int results)
    {
        Answers += results;
        if (Unanswered == 0)
        {
            _answered.SetResult();
        }
    }
}
