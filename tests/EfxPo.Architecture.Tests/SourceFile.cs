using System.Reflection;
using System.Text.RegularExpressions;

namespace EfxPo.Architecture.Tests;

/// <summary>
/// A C# file of the product. It is read as text, because compiled code keeps no trace of the constants that it uses,
/// nor of the folders of the public types, which share one namespace.
/// </summary>
/// <param name="Project">Its project's name.</param>
/// <param name="Folder">Its folder in the project, with a slash at the end, or "./".</param>
/// <param name="Name">Its own name.</param>
/// <param name="Code">Its text without comments and plain strings.</param>
internal sealed partial record SourceFile(string Project, string Folder, string Name, string Code)
{
    public static string Root { get; } = typeof(SourceFile).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
        .Single(metadata => metadata.Key == "RepositoryRoot").Value!;

    public static SourceFile[] All { get; } =
    [
        .. from path in Directory.EnumerateFiles(Path.Combine(Root, "src"), "*.cs", SearchOption.AllDirectories)
           let parts = Path.GetRelativePath(Path.Combine(Root, "src"), path).Split(Path.DirectorySeparatorChar)
           where parts[1] is not ("bin" or "obj")
           select Of(parts[0], string.Join('/', parts[1..^1].DefaultIfEmpty(".")) + "/", parts[^1], File.ReadAllText(path)),
    ];

    public string Namespace { get; } = NamespaceLine().Match(Code).Groups[1].Value;

    private string[] Types { get; } = [.. Declaration().Matches(Code).Select(match => match.Groups[1].Value)];

    private HashSet<string> Imports { get; } = [.. UsingLine().Matches(Code).Select(match => match.Groups[1].Value)];

    private HashSet<string> Names { get; } = [.. Unqualified().Matches(Code).Select(match => match.Value)];

    public static SourceFile Of(string project, string folder, string name, string text) =>
        new(project, folder, name, CommentOrString().Replace(text, " "));

    /// <summary>Whether it names a type of the other file, in a way that the compiler could take to mean that type.</summary>
    public bool Uses(SourceFile other)
    {
        bool isInScope = Imports.Contains(other.Namespace) || $"{Namespace}.".StartsWith($"{other.Namespace}.", StringComparison.Ordinal);
        return other.Types.Any(type => (isInScope && Names.Contains(type))
            || Code.Contains($"{other.Namespace.Split('.')[^1]}.{type}", StringComparison.Ordinal));
    }

    public override string ToString() => $"{Project}/{Folder}{Name}";

    [GeneratedRegex("""//.*|'(\\.|[^'\\])'|(?<!\$)"(\\.|[^"\\\n])*"(?!\w)""")]
    private static partial Regex CommentOrString();

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex NamespaceLine();

    [GeneratedRegex(@"^using ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex UsingLine();

    [GeneratedRegex(@"^(?:public|internal) (?:\w+ )*(?:class|struct|record|enum|interface|delegate \S+) (\w+)", RegexOptions.Multiline)]
    private static partial Regex Declaration();

    [GeneratedRegex(@"(?<![\w.])[A-Z]\w*")]
    private static partial Regex Unqualified();
}
