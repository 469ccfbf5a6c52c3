using EfxPo.Reports.Asking;

namespace EfxPo.Reports.Auditing;

/// <summary>The audit of one round.</summary>
/// <param name="Number">Null if the rounds have no numbers.</param>
/// <param name="Required">What our own answer would have.</param>
/// <param name="Others">For information.</param>
internal sealed record RoundAudit(ulong? Number, AuditLine[] Required, AuditLine[] Others)
{
    /// <summary>Requires what Divide promises. A round that evens out others need not be fair by itself.</summary>
    public static async Task<RoundAudit> AsDivideAsync(
        Outcome audited, ulong? number, bool hasHistory, IService service, CancellationToken cancellation)
    {
        Question question = audited.Question;
        var request = new V1.AuditRequest
        {
            Problem = Messages.Problem(question with { History = null }),
            Copies = { audited.Holdings.SelectMany(holding => holding.Copies) },
        };
        V1.AuditResponse audit = await service.AuditAsync(request, cancellation).OrRefuse(question.Table);

        bool hasBounds = question.HasCaps || question.HasMinimums;
        bool needsBalance =
            audit.Ef1.Verdict != V1.Verdict.Holds && (hasBounds || audit.Balanced.Verdict == V1.Verdict.Holds);
        (Property Property, V1.AuditCheck? Check)[] checks =
        [
            (Property.WithinBounds, hasBounds ? audit.WithinBounds : null),
            (Property.Complete, audit.Complete),
            (Property.EnvyFree, audit.EnvyFree),
            (Property.Efx, audit.Efx),
            (Property.Ef1, audit.Ef1),
            (Property.Balanced, needsBalance ? audit.Balanced : null),
            (Property.Proportional, audit.Proportional),
            (Property.ParetoOptimal, audit.ParetoOptimal),
            (Property.FractionallyParetoOptimal, audit.FractionallyParetoOptimal),
        ];
        var witnesses = new Witnesses(question);
        return Sorted(
            number,
            hasHistory ? null : needsBalance ? Property.Balanced : Property.Ef1,
            from each in checks
            let check = each.Check
            where check is not null
            select (each.Property, AuditLine.Of(
                question, each.Property, check.Verdict, () => witnesses.Tell(each.Property, check, audited))));
    }

    /// <summary>Requires what Solve promises: EFX where it would give that, and else EF1.</summary>
    public static async Task<RoundAudit> AsSolveAsync(
        Question question, IEnumerable<Holding> holdings, IService service, CancellationToken cancellation)
    {
        var request = new V1.VerifyRequest
        {
            Instance = Messages.Instance(question),
            Allocation = Messages.Allocation(question.Table, holdings),
        };
        V1.VerifyResponse audit = await service.VerifyAsync(request, cancellation).OrRefuse(question.Table);
        (Property Property, V1.Check? Check)[] checks =
        [
            (Property.WithinBounds, audit.WithinCaps),
            (Property.Complete, audit.Complete),
            (Property.EnvyFree, audit.EnvyFree),
            (Property.Efx, audit.Efx),
            (Property.Ef1, audit.Ef1),
            (Property.Proportional, audit.Proportional),
            (Property.ParetoOptimal, audit.ParetoOptimal),
            (Property.FractionallyParetoOptimal, audit.FractionallyParetoOptimal),
        ];
        var witnesses = new Witnesses(question);
        return Sorted(
            number: null,
            await PromisesEfxAsync(request.Instance, service, cancellation) ? Property.Efx : Property.Ef1,
            from each in checks
            where each.Check is not null
            select (each.Property, AuditLine.Of(
                question, each.Property, each.Check!.Verdict, () => witnesses.Tell(each.Check))));
    }

    /// <summary>EFX needs equal weights. Under caps only a solve can tell whether it is promised.</summary>
    private static async Task<bool> PromisesEfxAsync(
        V1.Instance instance, IService service, CancellationToken cancellation)
    {
        V1.Agents agents = instance.Agents;
        if (agents.Weights.Where((_, row) => agents.Counts is [] || agents.Counts[row] > 0).Distinct().Skip(1).Any())
        {
            return false;
        }

        var request = new V1.SolveRequest { Instance = instance, Options = new V1.SolveOptions { OmitRows = true } };
        return agents is { FirstCaps: [], SecondCaps: [], TotalCaps: [] }
            || (await service.SolveAsync(request, cancellation)).Allocation.Guarantee == V1.Guarantee.Efx;
    }

    private static RoundAudit Sorted(
        ulong? number, Property? fairness, IEnumerable<(Property Property, AuditLine Line)> lines)
    {
        ILookup<bool, AuditLine> isRequired = lines.ToLookup(
            each => each.Property is Property.WithinBounds or Property.Complete or Property.ParetoOptimal
                || each.Property == fairness,
            each => each.Line);
        return new RoundAudit(number, [.. isRequired[true]], [.. isRequired[false]]);
    }
}
