using EfxPo.Reports.Asking;
using EfxPo.Reports.Views;

namespace EfxPo.Reports.Auditing;

/// <summary>Whether an allocation has one property.</summary>
/// <param name="Name">As the literature has it.</param>
/// <param name="Title">In plain words.</param>
/// <param name="Verdict">Unknown where the check ran out of work.</param>
/// <param name="Why">Null if it holds.</param>
internal sealed record AuditLine(string Name, string Title, AuditLine.Answer Verdict, string? Why)
{
    internal enum Answer
    {
        Yes,
        No,
        Unknown,
    }

    public static AuditLine Of(Question question, Property property, V1.Verdict verdict, Func<string> why)
    {
        var words = new Wording(question);
        string copy = words.Copy;
        (string name, string title) = property switch
        {
            Property.WithinBounds when question.HasMinimums => ("within the bounds", "Every cap and minimum is kept"),
            Property.WithinBounds => ("within the caps", "Every cap and ban is kept"),
            Property.Complete =>
                ("complete", question.Chores ? "Every chore is done" : "All that is wanted is given out"),
            Property.EnvyFree => ("envy-free", Wording.Sentence(Wording.NoEnvy(words.Excuse))),
            Property.Efx => ("EFX", $"Fair to within any one {copy}"),
            Property.Ef1 => ("EF1", $"Fair to within one {copy}"),
            Property.Balanced => ("balanced", "As fair as the bounds allow"),
            Property.Proportional =>
                ("proportional", $"Everyone {(question.Chores ? "bears at most" : "has at least")} their part"),
            Property.ParetoOptimal => ("Pareto optimal", "No trade helps one and harms none"),
            _ => ("fractionally Pareto optimal", $"Nor would a trade in parts of {copy}s"),
        };
        return verdict == V1.Verdict.Holds
            ? new AuditLine(name, title, Answer.Yes, null)
            : new AuditLine(name, title, verdict == V1.Verdict.Fails ? Answer.No : Answer.Unknown, why());
    }
}
