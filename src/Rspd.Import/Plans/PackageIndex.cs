using Rspd.V1;

namespace Rspd.Import;

/// <summary>Finds the packages behind a plan's ids.</summary>
internal sealed class PackageIndex(Instance instance)
{
    private readonly ILookup<string, Package> _packages = instance.Packages.ToLookup(package => package.Id);

    /// <summary>The package of that id that is offered in the epoch, if any.</summary>
    public Package? Find(string id, long epoch) =>
        _packages[id]
            .FirstOrDefault(package => package.FirstEpoch <= epoch && !(package.HasLastEpoch && package.LastEpoch < epoch));

    /// <summary>Each trip of a segment, with its drone and its place in that drone's list, both from 1.</summary>
    public IEnumerable<(int Drone, int Trip, Package Package)> Trips(Segment segment) =>
        segment.Assignments.SelectMany(
            (assignment, drone) =>
                assignment.PackageIds.Select(
                    (id, trip) => (drone + 1, trip + 1, Find(id, segment.FirstEpoch) ?? new Package { Id = id })
                )
        );
}
