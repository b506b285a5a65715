namespace Rspd.Planning;

/// <summary>Checks a proposal against its instance, and finds the packages that its ids stand for.</summary>
internal sealed class ProposalRules(Instance instance, Work work)
{
    private readonly ILookup<string, Package> _packages = instance
        .Packages.OrderBy(package => package.FirstEpoch)
        .ToLookup(package => package.Id);
    private readonly List<Violation> _violations = [];
    private readonly List<Stint> _stints = [];

    /// <summary>Stints that cover every epoch up to the proposal's next epoch, or to the end.</summary>
    /// <exception cref="InvalidInputException">The proposal cannot be flown. It names every place.</exception>
    public List<Stint> Resolve(Proposal proposal)
    {
        var (covered, end) = (0L, instance.Horizon.LastEpoch);
        foreach (var (index, segment) in proposal.Segments.Index())
        {
            var (path, last) = ($"plan.segments[{index}]", segment.LastEpoch ?? end);
            if (segment.FirstEpoch <= covered || segment.FirstEpoch > end)
            {
                Refuse(
                    $"{path}.first_epoch",
                    $"is {segment.FirstEpoch}; it must be after {covered}{(covered > 0 ? ", where the segment before ends," : "")} and within the horizon"
                );
            }
            else if (last < segment.FirstEpoch || last > end)
            {
                Refuse(
                    $"{path}.last_epoch",
                    $"is {last}; it must be at least first_epoch, {segment.FirstEpoch}, and within the horizon"
                );
            }
            else
            {
                Idle(covered, segment.FirstEpoch - 1);
                Add(path, segment, covered = last);
            }
        }

        if (proposal.NextEpoch <= covered || proposal.NextEpoch > end)
        {
            Refuse("plan.next_epoch", $"is {proposal.NextEpoch}; it must be after the last segment and within the horizon");
        }

        InvalidInputException.ThrowIfAny(_violations);
        Idle(covered, proposal.NextEpoch - 1 ?? end);
        return _stints;
    }

    private void Idle(long after, long last)
    {
        if (after < last)
        {
            _stints.Add(new Stint(after + 1, last, []));
        }
    }

    private void Add(string path, ProposedSegment segment, long last)
    {
        var faults = _violations.Count;
        if (segment.Assignments.Count(ids => ids.Count > 0) is var drones && drones > instance.Fleet.DroneCount)
        {
            Refuse($"{path}.assignments", $"has lists for {drones} drones, and fleet.drone_count is {instance.Fleet.DroneCount}");
        }

        // An id may stand for different packages in different epochs, so the segment is cut wherever one's window ends.
        for (var first = segment.FirstEpoch; ; first = _stints[^1].LastEpoch + 1)
        {
            HashSet<string> seen = [];
            var lists = segment
                .Assignments.Select((ids, drone) => Resolve($"{path}.assignments[{drone}]", ids, first, seen))
                .Where(list => list.Length > 0)
                .ToArray();
            work.Spend(20.0 * seen.Count);
            _stints.Add(
                new Stint(first, lists.SelectMany(list => list).Select(package => package.LastEpoch).Append(last).Min(), lists)
            );
            if (_stints[^1].LastEpoch == last || _violations.Count > faults)
            {
                return;
            }
        }
    }

    private Package[] Resolve(string path, IReadOnlyList<string> ids, long epoch, HashSet<string> seen)
    {
        List<Package> list = [];
        foreach (var (index, id) in ids.Index())
        {
            var (isNew, package) = (seen.Add(id), _packages[id].FirstOrDefault(package => package.IsOfferedIn(epoch)));
            if (isNew && package is not null)
            {
                list.Add(package);
                continue;
            }

            var fault =
                !_packages.Contains(id) ? "is not a package of the instance"
                : !isNew ? "is flown twice in one epoch"
                : $"is not offered in epoch {epoch}";
            Refuse($"{path}.package_ids[{index}]", $"\"{id}\" {fault}");
        }

        if (ids.Count > instance.Budget.DeliveryCount)
        {
            Refuse(path, $"has {ids.Count} trips, and budget.delivery_count is {instance.Budget.DeliveryCount}");
        }

        if (list.Sum(package => (long)(package.RoundTripSeconds ?? 0)) is var seconds && seconds > instance.Budget.FlightSeconds)
        {
            Refuse(
                path,
                $"takes {seconds} seconds in epoch {epoch}, and budget.flight_seconds is {instance.Budget.FlightSeconds}"
            );
        }

        return [.. list];
    }

    private void Refuse(string field, string description) => _violations.Add(new Violation(field, description));
}
