using EfxPo.Tables.Layout;

namespace EfxPo.Tables.Tests;

public sealed class AllocationTableTests
{
    private const string Cohorts = "team,a,b,size / Ann,1,0,3 / Bob,0,1,2";
    private const string Three = "who,a,b,c / Ann,5,1,2 / Bob,2,4,3";

    [Theory]
    [InlineData("Plan for May /  / V100;Team;K80;why / 2;cy;3;x / 0;ZOË;6,0; / 3;Bob;0;", "")]
    [InlineData("who,slow,fast / Zoë,6,0 / Bob,0,3 / Cy,3,2", "")]
    [InlineData("Zoë,6,0 / Bob,0,3 / Cy,3,2", "")]
    [InlineData("| team | k80 | v100 | / |:-|-:|-:| / | Zoë | 6 | - | / | Bob | - | 3 | / | Cy | 3 | 2 | /  / Agreed on Monday", "")]
    [InlineData("6,0 / 0,3 / 3,2", "")]
    [InlineData("team,k80,v100 / Zoë,6,0 / Bob,0,3 / Cy,3,2 / Total,9,5", "TotalRow=skip")]
    [InlineData("team,k80,v100 / Zoë,6, / Bob,,3 / Cy,3,2", "Blanks=zero")]
    [InlineData("team,k80,v100,x,y / Zoë,1,1,6,0 / Bob,1,1,0,3 / Cy,1,1,3,2", "AllocationColumns=x,y")]
    public void Read_AsPeopleWriteIt_IsInTheTablesOrder(string answer, string settings) =>
        Assert.Equal("6,0 0,3 3,2", new Answer(Teams.Table, settings, Stance.Solve).Audited(answer));

    [Theory]
    [InlineData(Three, "who,c,b,a / Bob,6,5,4 / Ann,3,2,1", "1,2,3 4,5,6")]
    [InlineData(Three, "round,who,a,b,c / 2,Ann,0,0,1 / 1,Ann,1,2,3 / 1,Bob,4,5,6 / 2,Bob,1,0,0", "1: 1,2,3 4,5,6; 2: 0,0,1 1,0,0")]
    [InlineData(Three, """{"agents":[{"name":"Bob","copies":[6,5,4]},{"name":"Ann","copies":[3,2,1]}],"kinds":["c","b","a"]}""", "1,2,3 4,5,6")]
    [InlineData(Three, """{"kinds":["a","b","c"],"agents":[{"name":"Ann","copies":[1,2,3],"round":1},{"name":"Bob","copies":[4,5,6],"round":1}]}""", "1: 1,2,3 4,5,6")]
    [InlineData("who,round,name / Ann,5,1 / Bob,2,4", "who,round,name / Ann,1,2 / Bob,3,4", "1,2 3,4")]
    [InlineData("who,round,name / Ann,5,1 / Bob,2,4", "round,who,round,name / 1,Ann,1,2 / 1,Bob,3,4", "1: 1,2 3,4")]
    [InlineData("who,round,name / Ann,5,1 / Bob,2,4", """{"kinds":["round","name"],"agents":[{"name":"Ann","copies":[1,2]},{"name":"Bob","copies":[3,4]}]}""", "1,2 3,4")]
    [InlineData("who,a / Ann,5 / Bob,2", "Bob,3 / Ann,1", "1 3")]
    [InlineData("who,a,b / 1.0,1,0 / 002,0,1", "id,a,b / 2,0,1 / 1,1,0", "1,0 0,1")]
    public void Read_AnyKindsAndRounds_AreMatchedByName(string table, string answer, string copies) =>
        Assert.Equal(copies, new Answer(table, "NameColumn=who").Audited(answer));

    [Theory]
    [InlineData("team,a,b / Ann,3,0 / Bob,0,2", "3,0 0,2 3×Ann 2×Bob")]
    [InlineData("team,a,b,size / Ann,3,0,1 / Bob,0,2,2 / Ann,2,0,2", "3,0 0,2 2,0 1×Ann 2×Bob 2×Ann")]
    [InlineData("team,a,b,size / Ann,3,0,1 / Ann,2,0,1 / Bob,0,2,2", "add up to 2, but must add up to 3")]
    [InlineData("team,a,b,size / Ann,3,0,1 / Ann,2,0,3 / Bob,0,2,2", "line 3, column \"size\": the counts of \"Ann\" add up to 4")]
    public void Read_Cohorts_MayBeSplitButMustAddUp(string answer, string told) =>
        Assert.Contains(told, new Answer(Cohorts, "CountColumn=size", Stance.Solve).Audited(answer));

    [Theory]
    [InlineData("team,k80,v100 / Zoë,6,0 / Cy,3,2", "a: \"Bob\" (line 3 of t) is missing")]
    [InlineData("round,team,k80,v100 / 1,Zoë,6,0 / 1,Bob,0,3 / 1,Cy,3,2 / 2,Cy,9,5", "\"Zoë\" (line 2 of t) is missing from round 2")]
    [InlineData("team,k80,v100 / Zoë,6,0 / Bob,0,3 / Zoë,3,2", "a, line 4, column \"team\": \"Zoë\" is also on line 2")]
    [InlineData("team,k80,v100 / Zoe,6,0 / Bob,0,3 / Cy,3,2", "a, line 2, column \"team\": \"Zoe\" is not in t")]
    [InlineData("team,k80,v100 / Zoë,5.5,0 / Bob,0,3 / Cy,3.5,2", "a, line 2, column \"k80\": \"5.5\" must be a whole number")]
    [InlineData("team,k80,v100 / Zoë,6, / Bob,0,3 / Cy,3,2", "a, line 2, column \"v100\": the cell is empty")]
    [InlineData("team,k80,v100", "a is no allocation")]
    [InlineData("{\"agents\": [\n{\"name\": \"Zoe\", \"first\": 1, \"second\": 1}]}", "a, line 2, column \"name\": \"Zoe\" is not in t")]
    [InlineData("{\"agents\": [\n{\"name\": \"Bob\", \"first\": 1}]}", "line 2: the agent has no \"second\"")]
    [InlineData("{\"agents\": [{\"name\": \"Bob\", \"copies\": [1]}]}", "\"copies\" has 1 entry, but needs 2")]
    [InlineData("{\"agents\": [{\"name\": \"Bob\", \"first\": 1, \"second\": 1, \"count\": 2}]}", "set CountColumn")]
    [InlineData("{\"agents\": [\n\n{\"name\": ", "line 3: this is not valid JSON")]
    [InlineData("{\"segments\": []}", "has no list of \"agents\"")]
    public void Read_Malformed_NamesThePlace(string answer, string refusal) =>
        Assert.Contains(refusal, new Answer(Teams.Table, "", Stance.Solve).Audited(answer));

    [Theory]
    [InlineData("dash-chore.csv", "Chores=", "nurse,night,weekend / Ada,3,0 / Ben,0,0 / Cleo,0,1", "3,0 0,0 0,1", "a dash could be")]
    [InlineData("cap-error.xlsx", "CapColumn=max", "team,k80,v100 / a,3,0 / b,0,0 / c,0,1", "3,0 0,0 0,1", "holds an error")]
    [InlineData("name,a,b / x,1,1 / y,1,2 / z,2,1 / Razem,4,4", "TotalRow=skip", "name,a,b / x,1,0 / y,0,1 / z,1,0 / Razem,0,1", "1,0 0,1 1,0 0,1", "but is read as an agent")]
    [InlineData("name,a,b / x,1,1 / y,1,2 / z,2,1 / Razem,4,4", "TotalRow=skip", "name,a,b / x,1,0 / y,0,1 / z,1,0", "1,0 0,1 1,0", "is left out")]
    [InlineData("username.csv", "Goods=a,b", "Username,a,b / cleo@x.org,0,1 / ada@x.org,3,0 / ben@x.org,0,0", "3,0 0,0 0,1", "the names are taken from")]
    [InlineData("First name,Last name,a,b / Ann,Ash,5,1 / Bob,Elm,2,4", "", "name,a,b / Ann Ash,1,0 / Bob Elm,0,1", "1,0 0,1", "only columns")]
    [InlineData("numeric-headings.csv", "Supply=3,1", "Lab,3090,4090 / Vision,3,0 / Speech,0,0 / Search,0,1", "3,0 0,0 0,1", "read as the header")]
    [InlineData("name,a,b / Ann,5,1 / Bob,no,4", "", "name,a,b / Ann,1,0 / Bob,0,1", "1,0 0,1", "")]
    public void ReadWith_AnswerThatWasMadeByAnotherReading_OpensWithItsNote(string table, string settings, string answer, string copies, string note)
    {
        var read = new Answer(table, settings, Stance.Solve);

        Assert.Equal(copies, read.Audited(answer));
        Assert.Contains(note, read.Notes);
    }
}
