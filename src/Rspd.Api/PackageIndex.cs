using Rspd.V1;

namespace Rspd.Api;

/// <summary>One trip of a plan.</summary>
/// <param name="DroneNumber">Which of the segment's lists it is in, from 1.</param>
/// <param name="TripNumber">Its place in that list, from 1.</param>
/// <param name="Package">What it carries.</param>
public sealed record PlannedTrip(int DroneNumber, int TripNumber, Package Package);

/// <summary>Finds the packages behind a plan's ids.</summary>
public sealed class PackageIndex(Instance instance)
{
    private readonly ILookup<string, Package> _packages = instance.Packages.ToLookup(package => package.Id);

    public static bool IsOfferedIn(Package package, long epoch) =>
        package.FirstEpoch <= epoch && (!package.HasLastEpoch || epoch <= package.LastEpoch);

    public bool Has(string id) => _packages.Contains(id);

    /// <summary>The package of that id that is offered in the epoch, if any.</summary>
    public Package? Find(string id, long epoch) => _packages[id].FirstOrDefault(package => IsOfferedIn(package, epoch));

    public IEnumerable<PlannedTrip> Trips(Segment segment)
    {
        foreach (var (drone, assignment) in segment.Assignments.Index())
        {
            foreach (var (trip, id) in assignment.PackageIds.Index())
            {
                var package = Find(id, segment.FirstEpoch) ?? new Package { Id = id };
                yield return new PlannedTrip(drone + 1, trip + 1, package);
            }
        }
    }
}
