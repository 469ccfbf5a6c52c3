using System.Runtime.InteropServices;
using Google.Protobuf;

namespace EfxPo.Grpc.Testing;

/// <summary>Between the messages of SolveColumns and those of SolveStream.</summary>
public static class Columns
{
    /// <summary>Lays the instances' lists end to end, under the first one's rules.</summary>
    public static V1.SolveColumnsRequest From(params IReadOnlyList<V1.Instance> instances) => new()
    {
        Sizes = Pack(instances.Select(instance => (uint)instance.Rows())),
        FirstSupplies = Pack(instances.Select(instance => instance.Supply.First)),
        SecondSupplies = Pack(instances.Select(instance => instance.Supply.Second)),
        FirstValues = Pack(instances.SelectMany(instance => instance.Agents.FirstValues)),
        SecondValues = Pack(instances.SelectMany(instance => instance.Agents.SecondValues)),
        FirstIntegers = Pack(instances.SelectMany(instance => instance.Agents.FirstIntegers)),
        SecondIntegers = Pack(instances.SelectMany(instance => instance.Agents.SecondIntegers)),
        Weights = Pack(instances.SelectMany(instance => instance.Agents.Weights)),
        FirstCaps = Pack(instances.SelectMany(instance => instance.Agents.FirstCaps)),
        SecondCaps = Pack(instances.SelectMany(instance => instance.Agents.SecondCaps)),
        TotalCaps = Pack(instances.SelectMany(instance => instance.Agents.TotalCaps)),
        Rules = instances.Count > 0 ? instances[0].Rules : null,
    };

    /// <summary>The reply that says what these results, of these instances, say.</summary>
    public static V1.SolveColumnsResponse Reply(IReadOnlyList<V1.Instance> instances, IReadOnlyList<V1.Result> results)
    {
        var reply = new V1.SolveColumnsResponse { InstanceCount = (uint)results.Count };
        List<V1.Bundle> bundles = [];
        List<int> rowSegments = [];
        foreach ((int index, V1.Result result) in results.Index())
        {
            int[] rows = [.. Enumerable.Repeat(bundles.Count, instances[index].Rows())];
            if (result.Error is { } error)
            {
                reply.Errors.Add(new V1.InstanceError { Instance = (uint)index, Error = error });
                bundles.Add(new V1.Bundle());
            }

            foreach (V1.Segment segment in result.Allocation?.Segments ?? [])
            {
                segment.Rows.ToList().ForEach(row => rows[row] = bundles.Count);
                bundles.Add(segment.Bundle);
            }

            rowSegments.AddRange(rows);
        }

        reply.Firsts = Pack(bundles.Select(bundle => bundle.First));
        reply.Seconds = Pack(bundles.Select(bundle => bundle.Second));
        reply.RowSegments = Pack(rowSegments);
        if (!instances.All(Messages.IsPlain))
        {
            reply.Guarantees = Pack(results.Select(result => (byte)(result.Allocation?.Guarantee ?? 0)));
        }

        return reply;
    }

    public static ByteString Pack<T>(IEnumerable<T> numbers)
        where T : unmanaged => ByteString.CopyFrom(MemoryMarshal.AsBytes<T>([.. numbers]));
}
