namespace EfxPo.Reports.Facts;

/// <summary>One thing to tell about an answer, in whole sentences that name no flag or control.</summary>
internal sealed record Fact(Topic Topic, string Text)
{
    public string Title => Topic switch
    {
        Topic.GivenOut => "Given out",
        Topic.LeftOver => "Left over",
        Topic.AtCap => "At a cap",
        Topic.AtMinimum => "At a minimum",
        Topic.WaitingList => "Waiting list",
        Topic.HugeCost => "A huge cost",
        Topic.SmallWeight => "Weights",
        Topic.Fairer => "A fairer answer",
        _ => $"{Topic}",
    };

    /// <summary>Whether the organiser may want to ask again in another way.</summary>
    public bool IsWarning => Topic is Topic.Ties or Topic.HugeCost or Topic.SmallWeight or Topic.Fairer;
}
