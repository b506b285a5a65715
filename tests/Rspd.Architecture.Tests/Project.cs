using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Xml.Linq;
using Rspd.Testing;

namespace Rspd.Architecture.Tests;

/// <summary>A project of the product: what its file declares, and what its compiled code really uses.</summary>
internal sealed class Project
{
    private readonly XDocument _file;

    private Project(string path)
    {
        _file = XDocument.Load(path);
        Name = Path.GetFileNameWithoutExtension(path);
        Folder = Path.GetDirectoryName(path)!;

        var assemblyName = _file.Descendants("AssemblyName").SingleOrDefault()?.Value ?? Name;
        using var assembly = new PEReader(File.OpenRead(Path.Combine(AppContext.BaseDirectory, $"{assemblyName}.dll")));
        var metadata = assembly.GetMetadataReader();
        UsedAssemblies =
        [
            .. metadata.AssemblyReferences.Select(used => metadata.GetString(metadata.GetAssemblyReference(used).Name)),
        ];
        UsedTypes = [.. metadata.TypeReferences.Select(used => FullName(metadata, metadata.GetTypeReference(used)))];
        UsedMembers = [.. metadata.MemberReferences.Select(used => metadata.GetString(metadata.GetMemberReference(used).Name))];
    }

    public static IReadOnlyList<Project> All { get; } = [.. In("src"), .. In("device-client")];

    public string Name { get; }

    public string Folder { get; }

    public List<string> UsedAssemblies { get; }

    public List<string> UsedTypes { get; }

    public List<string> UsedMembers { get; }

    public static Project Named(string name) => All.Single(project => project.Name == name);

    /// <summary>What the project file includes as items of a kind, such as PackageReference.</summary>
    public IEnumerable<string> Items(string kind) =>
        _file.Descendants(kind).SelectMany(item => item.Attribute("Include")?.Value.Split(';') ?? []);

    private static IEnumerable<Project> In(string folder) =>
        Directory.GetFiles(Repository.File(folder), "*.csproj", SearchOption.AllDirectories).Select(path => new Project(path));

    private static string FullName(MetadataReader metadata, TypeReference type) =>
        $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}";
}
