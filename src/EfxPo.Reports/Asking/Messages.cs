using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using EfxPo.Tables;
using EfxPo.Tables.Remarks;
using Google.Protobuf.Collections;
using Grpc.Core;

namespace EfxPo.Reports.Asking;

/// <summary>Turns questions into the contract's messages, with no value rounded, and refusals into names.</summary>
internal static partial class Messages
{
    private delegate void RowCopier<T>(int row, Span<T> values);

    [GeneratedRegex(@"\b(row|kind) ([0-9]{1,9})\b")]
    private static partial Regex Numbered { get; }

    public static V1.Problem Problem(Question question)
    {
        AgentTable table = question.Table;
        if (table.Counts is not null)
        {
            throw Refusal(table, "only solve takes cohorts", "give each agent a row");
        }

        var problem = new V1.Problem
        {
            Supply = { question.Supply },
            Weights = { table.Weights ?? [] },
            TotalCaps = { table.Caps.InAll ?? [] },
            Caps = { table.Caps.OfEach ?? [] },
            TotalMinimums = { table.Minimums.InAll ?? [] },
            Minimums = { table.Minimums.OfEach ?? [] },
            History = { question.History ?? [] },
            Rules = Rules(question),
        };
        if (table.Values.AreIntegers)
        {
            AddValues(table, table.Values.CopyTo, problem.Integers);
        }
        else
        {
            AddValues(table, table.Values.CopyTo, problem.Values);
        }

        return problem;
    }

    public static V1.Instance Instance(Question question)
    {
        AgentTable table = question.Table;
        if (question.HasMinimums || (question.Chores && question.HasCaps))
        {
            string rule = question.HasMinimums ? "minimums" : "caps or bans on chores";
            throw Refusal(table, $"solve takes no {rule}", "use efxpo divide");
        }

        if (question.Lottery > 0 && table.Counts is not null)
        {
            throw Refusal(table, "in a lottery a cohort would hold one ticket", "give each agent a row");
        }

        var agents = new V1.Agents
        {
            Counts = { table.Counts ?? [] },
            Weights = { table.Weights ?? [] },
            FirstCaps = { table.Caps.Column(0) ?? [] },
            SecondCaps = { table.Caps.Column(1) ?? [] },
            TotalCaps = { table.Caps.InAll ?? [] },
        };
        if (table.Values.AreIntegers)
        {
            AddValues(table, table.Values.CopyTo, agents.FirstIntegers, agents.SecondIntegers);
        }
        else
        {
            AddValues(table, table.Values.CopyTo, agents.FirstValues, agents.SecondValues);
        }

        return new V1.Instance { Agents = agents, Supply = Bundle(question.Supply), Rules = Rules(question) };
    }

    /// <summary>A segment for each distinct bundle.</summary>
    public static V1.Allocation Allocation(AgentTable table, IEnumerable<Holding> holdings)
    {
        Dictionary<(ulong, ulong), V1.Segment> segments = [];
        foreach ((int row, ArraySegment<ulong> copies, ulong count) in holdings.Where(holding => holding.Count > 0))
        {
            ref V1.Segment? segment =
                ref CollectionsMarshal.GetValueRefOrAddDefault(segments, (copies[0], copies[1]), out _);
            segment ??= new V1.Segment { Bundle = Bundle(copies) };
            segment.Rows.Add((uint)row);
            if (table.Counts is not null)
            {
                segment.RowCounts.Add(count);
            }
        }

        return new V1.Allocation { Segments = { segments.Values } };
    }

    public static ulong[] ToCounts(this V1.Bundle? bundle) => [bundle?.First ?? 0, bundle?.Second ?? 0];

    /// <summary>Puts the table's names where the service says "row 3" and "kind 0".</summary>
    public static string WithNames(string text, AgentTable table) => Numbered.Replace(text, place =>
        (place.Groups[1].Value, int.Parse(place.Groups[2].ValueSpan, CultureInfo.InvariantCulture)) switch
        {
            ("row", int row) when row < table.Rows => UserText.Quote(table.Names[row]),
            ("kind", int kind) when kind < table.Kinds.Length => UserText.Quote(table.Kinds[kind]),
            _ => place.Value,
        });

    /// <summary>What the service finds invalid is a fault of the table.</summary>
    public static async Task<T> OrRefuse<T>(this Task<T> call, AgentTable table)
    {
        try
        {
            return await call;
        }
        catch (RpcException refused) when (refused.StatusCode == StatusCode.InvalidArgument)
        {
            throw new TableException(new Place(table.Source), WithNames(refused.Status.Detail, table));
        }
    }

    private static TableException Refusal(AgentTable table, string cause, string mend) =>
        new(new Place(table.Source), cause, WayOut.Mend(mend));

    private static V1.Rules? Rules(Question question) => question is { Chores: false, Lottery: 0 }
        ? null
        : new V1.Rules { Chores = question.Chores, Lottery = question.Lottery };

    private static V1.Bundle Bundle(ReadOnlySpan<ulong> counts) => new() { First = counts[0], Second = counts[1] };

    /// <summary>Into one list row by row, or into a list for each kind.</summary>
    private static void AddValues<T>(AgentTable table, RowCopier<T> copy, params RepeatedField<T>[] lists)
    {
        var values = new T[table.Kinds.Length];
        Array.ForEach(lists, list => list.Capacity = table.Rows * (values.Length / lists.Length));
        for (int row = 0; row < table.Rows; row++)
        {
            copy(row, values);
            for (int kind = 0; kind < values.Length; kind++)
            {
                lists[lists.Length == 1 ? 0 : kind].Add(values[kind]);
            }
        }
    }
}
