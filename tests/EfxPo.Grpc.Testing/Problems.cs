using EfxPo.Testing;
using Google.Protobuf;

namespace EfxPo.Grpc.Testing;

/// <summary>Problems on the wire, and what the library makes of them.</summary>
public static class Problems
{
    /// <summary>Each of three rows likes another of three kinds best.</summary>
    public static ProblemCase Example { get; } = new([2, 2, 2], [5, 1, 1, 1, 5, 1, 1, 1, 5]);

    /// <summary>Seeded values from 70 to 130, and weights from 1 to 10.</summary>
    public static ProblemCase Random(int rows, int kinds, int seed = 1)
    {
        var random = new Random(seed);
        ulong[] Numbers(int count, int least, int most) => [.. Enumerable.Range(0, count).Select(_ => (ulong)random.Next(least, most + 1))];
        return new ProblemCase(Numbers(kinds, rows, 3 * rows), Numbers(rows * kinds, 70, 130)) { Weights = Numbers(rows, 1, 10) };
    }

    public static V1.Problem ToWire(this ProblemCase problem, string id = "") => new()
    {
        Id = id,
        Supply = { problem.Supply },
        Values = { problem.Doubles },
        Integers = { problem.Integers },
        Weights = { problem.Weights ?? [] },
        TotalCaps = { problem.TotalCaps ?? [] },
        Caps = { problem.Caps ?? [] },
        TotalMinimums = { problem.TotalMinimums ?? [] },
        Minimums = { problem.Minimums ?? [] },
        History = { problem.History ?? [] },
        Rules = new V1.Rules { Chores = problem.Rules.Chores, Lottery = problem.Rules.Lottery },
    };

    /// <summary>What the server must answer in a stream.</summary>
    public static V1.DivisionResult Expected(this ProblemCase problem, string id = "")
    {
        try
        {
            Division division = problem.Divide();
            return new V1.DivisionResult
            {
                Id = id,
                Division = new V1.Division
                {
                    Copies = { division.Copies },
                    LeftOver = { division.LeftOver },
                    Guarantee = Enum.Parse<V1.Guarantee>($"{division.Guarantee}"),
                    Prices = { division.Prices },
                    EnvyUnavoidable = division.EnvyUnavoidable,
                },
            };
        }
        catch (ArgumentException invalid)
        {
            return new V1.DivisionResult { Id = id, Error = new V1.Error { Code = V1.ErrorCode.InvalidInstance, Message = invalid.Message } };
        }
    }

    /// <summary>The message as a later contract might have it.</summary>
    public static T WithField<T>(this T message, int number)
        where T : IMessage<T> => (T)message.Descriptor.Parser.ParseFrom([.. message.ToByteArray(), .. Messages.Field(number, [1])]);
}
