using System.Globalization;
using System.Text.RegularExpressions;

namespace EfxPo.Architecture.Tests;

/// <summary>Holds the source to the tables of docs/internals/architecture.md, which are the one statement of the layers.</summary>
public partial class LayerTests
{
    private static readonly Dictionary<(string Project, string Folder), int> Layers = (
        from section in File.ReadAllText(Path.Combine(SourceFile.Root, "docs", "internals", "architecture.md")).Split("\n### src/").Skip(1)
        from row in Row().Matches(section)
        select KeyValuePair.Create(
            (section.Split('\n')[0].Trim(), row.Groups[2].Value), int.Parse(row.Groups[1].Value, CultureInfo.InvariantCulture)))
        .ToDictionary();

    [Fact]
    public void Folders_AreThoseOfTheDocs() =>
        Assert.Equal(Layers.Keys.Order(), SourceFile.All.Select(file => (file.Project, file.Folder)).Distinct().Order());

    [Fact]
    public void Folders_UseOnlyLowerLayers() => Assert.Empty(UpwardUses(SourceFile.All));

    [Fact]
    public void Edges_StayOutOfTheRankingAndTheMethods() => Assert.Empty(Intrusions(SourceFile.All));

    [Theory]
    [InlineData("Input/", "using EfxPo.TwoKinds.Ranking;\nnamespace EfxPo.Input;\nclass A { int b = Entry.RowBits; }")]
    [InlineData("Input/", "namespace EfxPo.Input;\nclass A { Ranking.RankedAgents b; }")]
    [InlineData("Input/", "namespace EfxPo.Input;\nclass A { Population b; }")]
    [InlineData("TwoKinds/Verification/", "using EfxPo.TwoKinds.Methods.Goods;\nnamespace EfxPo;\nclass A { GoodsCheck b; }")]
    public void UpwardUses_PlantedUse_IsFound(string folder, string text) =>
        Assert.Contains(UpwardUses([.. SourceFile.All, SourceFile.Of("EfxPo", folder, "A.cs", text)]), use => use.Contains("/A.cs"));

    [Fact]
    public void Intrusions_PlantedUse_IsFound() => Assert.NotEmpty(Intrusions(
        [.. SourceFile.All, SourceFile.Of("EfxPo.Grpc", "Wire/", "A.cs", "using EfxPo.TwoKinds.Ranking;\nclass A { RankedAgents b; }")]));

    private static IEnumerable<string> UpwardUses(SourceFile[] files) =>
        from file in files
        from other in files
        where file.Project == other.Project && file.Folder != other.Folder && LayerOf(other) >= LayerOf(file) && file.Uses(other)
        select $"{file} uses {other}";

    private static IEnumerable<string> Intrusions(SourceFile[] files) =>
        from inside in files
        where inside.Namespace.Split('.') is ["EfxPo", "TwoKinds", "Ranking" or "Answers" or "Methods", ..]
        from edge in files
        where edge.Project != "EfxPo" && edge.Uses(inside)
        select $"{edge} uses {inside}";

    private static int LayerOf(SourceFile file) => Layers.GetValueOrDefault((file.Project, file.Folder));

    [GeneratedRegex(@"^\| (\d+) \| `([^`]+)` \|", RegexOptions.Multiline)]
    private static partial Regex Row();
}
