namespace EfxPo.Grpc.Wire;

/// <summary>A <see cref="V1.SolveOptions"/> message.</summary>
internal readonly record struct SolveOptions(bool OmitRows, bool IncludeCertificate);

/// <summary>Reads the messages that hold only numbers. A field that comes again replaces the one before.</summary>
internal static class SmallMessages
{
    public static Bundle MergeBundle(Bundle bundle, WireReader reader)
    {
        while (reader.TryReadTag(out uint tag))
        {
            switch (Tag.Split(tag))
            {
                case (V1.Bundle.FirstFieldNumber, Tag.Varint):
                    bundle = bundle with { First = reader.ReadVarint() };
                    break;
                case (V1.Bundle.SecondFieldNumber, Tag.Varint):
                    bundle = bundle with { Second = reader.ReadVarint() };
                    break;
                default:
                    reader.Skip(tag);
                    break;
            }
        }

        return bundle;
    }

    public static Rules MergeRules(Rules rules, WireReader reader) => MergeRules(rules, reader, out _);

    /// <param name="rules">What came before.</param>
    /// <param name="reader">The message.</param>
    /// <param name="unknown">The number of a field that the contract does not have, or 0.</param>
    public static Rules MergeRules(Rules rules, WireReader reader, out int unknown)
    {
        unknown = 0;
        while (reader.TryReadTag(out uint tag))
        {
            switch (Tag.Split(tag))
            {
                case (V1.Rules.ChoresFieldNumber, Tag.Varint):
                    rules = rules with { Chores = reader.ReadVarint() != 0 };
                    break;
                case (V1.Rules.LotteryFieldNumber, Tag.Varint):
                    rules = rules with { Lottery = reader.ReadVarint() };
                    break;
                default:
                    unknown = Tag.Field(tag);
                    reader.Skip(tag);
                    break;
            }
        }

        return rules;
    }

    public static SolveOptions MergeOptions(SolveOptions options, WireReader reader)
    {
        while (reader.TryReadTag(out uint tag))
        {
            switch (Tag.Split(tag))
            {
                case (V1.SolveOptions.OmitRowsFieldNumber, Tag.Varint):
                    options = options with { OmitRows = reader.ReadVarint() != 0 };
                    break;
                case (V1.SolveOptions.IncludeCertificateFieldNumber, Tag.Varint):
                    options = options with { IncludeCertificate = reader.ReadVarint() != 0 };
                    break;
                default:
                    reader.Skip(tag);
                    break;
            }
        }

        return options;
    }
}
