using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Cli.Plans;

/// <summary>Lists packages by id, each with its name if it has one.</summary>
internal sealed class PackageNames(Instance instance)
{
    private const int MaxListed = 40;

    private readonly Dictionary<string, string> _namesById = instance
        .Packages.Where(package => package.Name.Length > 0)
        .DistinctBy(package => package.Id)
        .ToDictionary(package => package.Id, package => package.Name);

    public string Join(IReadOnlyCollection<string> ids) => Words.Listed(ids.Take(MaxListed).Select(Label), ids.Count);

    private string Label(string id) => _namesById.TryGetValue(id, out var name) ? $"{id} ({name})" : id;
}
