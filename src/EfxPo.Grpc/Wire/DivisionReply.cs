namespace EfxPo.Grpc.Wire;

/// <summary>Puts a division, or its audit, into the contract's messages. That costs little beside finding it.</summary>
internal static class DivisionReply
{
    public static V1.Division From(Division division) => new()
    {
        Copies = { division.Copies },
        LeftOver = { division.LeftOver },
        Guarantee = AllocationWriter.ToWire(division.Guarantee),
        Prices = { division.Prices },
        EnvyUnavoidable = division.EnvyUnavoidable,
    };

    public static V1.AuditResponse From(ProblemAudit audit) => new()
    {
        Complete = From(audit.Complete),
        EnvyFree = From(audit.EnvyFree),
        Ef1 = From(audit.Ef1),
        Efx = From(audit.Efx),
        Proportional = From(audit.Proportional),
        ParetoOptimal = From(audit.ParetoOptimal),
        FractionallyParetoOptimal = From(audit.FractionallyParetoOptimal),
        WithinBounds = From(audit.WithinBounds),
        Balanced = From(audit.Balanced),
    };

    private static V1.AuditCheck From(Finding finding) => new()
    {
        Verdict = AuditReply.VerdictOf(finding),
        Reason = finding.Reason,
        Witness = finding.Witness is not Witness.Evidence evidence ? null : new V1.AuditWitness
        {
            Rows = { evidence.Rows.Select(row => (uint)row) },
            Counts = { evidence.Counts },
            Amount = evidence.Amount,
            Divisor = evidence.Divisor,
        },
    };
}
