using Rspd.Files.Formats;
using Rspd.V1;

namespace Rspd.Testing;

/// <summary>The checkout's own files.</summary>
internal static class Repository
{
    private static readonly string Root = FindRoot(AppContext.BaseDirectory);

    public static string File(string path) => Path.Combine(Root, path);

    public static Instance Example(string name) => Parse(System.IO.File.ReadAllText(File($"examples/{name}.json")));

    public static Instance Parse(string json) => ContractJson.Read<Instance>(json, "instance");

    private static string FindRoot(string folder) =>
        System.IO.File.Exists(Path.Combine(folder, "RspdGrpc.sln"))
            ? folder
            : FindRoot(
                Path.GetDirectoryName(folder) ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.")
            );
}
