namespace EfxPo.Tables.Tests;

public sealed class HistoryTests
{
    private const string Rota = "nurse,night,weekend,fte / Ann,3,1,1 / Bob,2,2,0.5 / Cy,1,4,0.8 / Dee,1,1,0";

    [Theory]
    [InlineData("5,2 1,1 3,0", "", "nurse,night,weekend / Ann,2,2 / Bob,1,0 / Cy,0,0 / Dee,9,9", "Nurse;weekend;night / cy;0;3 / Ann;0;3 / Bob;1;0")]
    [InlineData("5,2 1,1 3,0", "", "round,nurse,night,weekend / 1,Ann,2,2 / 1,Bob,1,0 / 1,Cy,0,0 / 2,Ann,3,0 / 2,Bob,0,1 / 2,Cy,3,0")]
    [InlineData("5,2 1,1 3,0", "", """
        {"goods":{"first":"weekend","second":"night"},"agents":[{"name":"Ann","first":2,"second":2,"count":1},
        {"name":"Bob","first":0,"second":1,"count":1},{"name":"Cy","first":0,"second":0,"count":1}]}
        """, """
        {"kinds":["night","weekend"],"agents":[{"round":1,"name":"Ann","copies":[3,0]},
        {"round":1,"name":"Bob","copies":[0,1]},{"round":1,"name":"Cy","copies":[3,0]}]}
        """)]
    [InlineData("10,2 4,1 7,1", "t, line 4: no history names \"Cy\", so they start level", "nurse,night,weekend / Ann,10,2 / Bob,4,1 / Gone,50,50")]
    [InlineData("1,0 2,0 3,0", "t has no \"Gone\", so what they had does not count", "nurse,night,weekend / Gone,5,5 / Ann,1,0 / Bob,2,0 / Cy,3,0")]
    [InlineData("1,0 2,0 3,0", "\"１\" is read as 1", "nurse,night,weekend / Ann.,１,0 / Ｂｏｂ,2,0 / Cy,3,0")]
    [InlineData("2,0 4,0 3,0", "do not name \"Cy\"", "nurse,night,weekend / Ann,1,0 / Bob,2,0 / Cy,3,0", "nurse,night,weekend / Ann,1,0 / Bob,2,0")]
    [InlineData("0,1 0,2 0,3", "there is no column for \"night\"", "nurse,weekend / Ann,1 / Bob,2 / Cy,3")]
    [InlineData("1,0 2,0 3,0", "t has no kind \"late\"", "nurse,late,night,weekend / Ann,7,1,0 / Bob,7,2,0 / Cy,7,3,0")]
    [InlineData("1,0 2,0 3,0", "are read as the counts of", "Ann,1,0 / Bob,2,0 / Cy,3,0")]
    public void Read_EarlierAnswers_AreAddedUpByName(string copies, string note, params string[] answers)
    {
        var read = new Answer(Rota, "WeightColumn=fte");

        Assert.Equal(copies, read.AsHistory(answers));
        Assert.True(note.Length == 0 ? !read.Notes.Contains('\n') : read.Notes.Contains(note), read.Notes);
    }

    [Theory]
    [InlineData("nurse,night,weekend / Eve,1,0 / Fay,0,1", "nobody here is in t")]
    [InlineData("nurse,night,weekend / Ann,1,0 / Ann,0,1", "line 3, column \"nurse\": \"Ann\" is listed twice in one round")]
    [InlineData("nurse,night,sunday / Ann,1,0", "it needs columns \"night\", \"weekend\"")]
    [InlineData("nurse,night,weekend,size / Ann,1,0,3", "cohorts cannot be a history")]
    [InlineData("""{"goods":{"first":"night","second":"weekend"},"agents":[{"name":"Ann","first":1,"second":1,"count":2}]}""", "cohort, which cannot be a history")]
    [InlineData("round,nurse,night,weekend / 1,Ann,18446744073709551615,0 / 2,Ann,1,0", "line 3, column \"nurse\": with this row, their copies pass")]
    public void Read_NoHistoryOfThisTable_IsRefused(string answer, string refusal) =>
        Assert.Contains(refusal, new Answer(Rota, "WeightColumn=fte").AsHistory(answer));

    [Fact]
    public void Read_AnswerThatHasAddressesForNames_StillMatches() => Assert.Equal(
        "3,0 0,0 0,1", new Answer("username.csv", "Goods=a,b").AsHistory("Username,a,b / cleo@x.org,0,1 / ada@x.org,3,0 / ben@x.org,0,0"));
}
