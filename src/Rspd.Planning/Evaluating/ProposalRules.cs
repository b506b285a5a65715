namespace Rspd.Planning;

/// <summary>Checks a proposal against its instance, and finds the packages that its ids stand for.</summary>
internal sealed class ProposalRules(Instance instance, Work work)
{
    private const double StepsPerId = 20;

    private readonly ILookup<string, Package> _packagesById = instance
        .Packages.OrderBy(package => package.FirstEpoch)
        .ToLookup(package => package.Id);
    private readonly List<Violation> _violations = [];
    private readonly List<FlownSegment> _segments = [];

    /// <summary>Segments that cover every epoch up to the proposal's next epoch, or to the end.</summary>
    /// <exception cref="InvalidInputException">The proposal cannot be flown. It names every place.</exception>
    public List<FlownSegment> Resolve(Proposal proposal)
    {
        var horizonEnd = instance.Horizon.LastEpoch;
        var lastCovered = 0L;
        foreach (var (index, segment) in proposal.Segments.Index())
        {
            var path = $"plan.segments[{index}]";
            var last = segment.LastEpoch ?? horizonEnd;
            if (segment.FirstEpoch <= lastCovered || segment.FirstEpoch > horizonEnd)
            {
                var why = lastCovered > 0 ? ", where the segment before ends," : "";
                Refuse(
                    $"{path}.first_epoch",
                    $"is {segment.FirstEpoch}; it must be after {lastCovered}{why} and within the horizon"
                );
            }
            else if (last < segment.FirstEpoch || last > horizonEnd)
            {
                Refuse(
                    $"{path}.last_epoch",
                    $"is {last}; it must be at least first_epoch, {segment.FirstEpoch}, and within the horizon"
                );
            }
            else
            {
                AddIdleEpochs(lastCovered, segment.FirstEpoch - 1);
                AddSegment(path, segment, last);
                lastCovered = last;
            }
        }

        if (proposal.NextEpoch <= lastCovered || proposal.NextEpoch > horizonEnd)
        {
            Refuse("plan.next_epoch", $"is {proposal.NextEpoch}; it must be after the last segment and within the horizon");
        }

        InvalidInputException.ThrowIfAny(_violations);
        var proposalEnd = proposal.NextEpoch is { } next ? next - 1 : horizonEnd;
        AddIdleEpochs(lastCovered, proposalEnd);
        return _segments;
    }

    private void AddIdleEpochs(long after, long last)
    {
        if (after < last)
        {
            _segments.Add(new FlownSegment(after + 1, last, []));
        }
    }

    private void AddSegment(string path, ProposedSegment segment, long last)
    {
        var violationsBefore = _violations.Count;
        var drones = segment.Assignments.Count(ids => ids.Count > 0);
        if (drones > instance.Fleet.DroneCount)
        {
            Refuse($"{path}.assignments", $"has lists for {drones} drones, and fleet.drone_count is {instance.Fleet.DroneCount}");
        }

        // An id may stand for different packages in different epochs, so the segment is cut wherever one's window ends.
        var first = segment.FirstEpoch;
        while (true)
        {
            var lists = ResolveLists(path, segment, first);
            var windowEnds = lists.SelectMany(list => list).Select(package => package.LastEpoch);
            var cut = windowEnds.Append(last).Min();
            _segments.Add(new FlownSegment(first, cut, lists));
            if (cut == last || _violations.Count > violationsBefore)
            {
                return;
            }

            first = cut + 1;
        }
    }

    private Package[][] ResolveLists(string path, ProposedSegment segment, long epoch)
    {
        HashSet<string> seenIds = [];
        List<Package[]> lists = [];
        foreach (var (drone, ids) in segment.Assignments.Index())
        {
            var listPath = $"{path}.assignments[{drone}]";
            var list = ResolveList(listPath, ids, epoch, seenIds);
            CheckBudget(listPath, ids.Count, Budget.SecondsOf(list), epoch);
            if (list.Length > 0)
            {
                lists.Add(list);
            }
        }

        work.Spend(StepsPerId * seenIds.Count);
        return [.. lists];
    }

    private Package[] ResolveList(string path, IReadOnlyList<string> ids, long epoch, HashSet<string> seenIds)
    {
        List<Package> list = [];
        foreach (var (index, id) in ids.Index())
        {
            void RefuseId(string fault) => Refuse($"{path}.package_ids[{index}]", $"\"{id}\" {fault}");

            var isRepeated = !seenIds.Add(id);
            var package = _packagesById[id].FirstOrDefault(package => package.IsOfferedIn(epoch));
            if (!_packagesById.Contains(id))
            {
                RefuseId("is not a package of the instance");
            }
            else if (isRepeated)
            {
                RefuseId("is flown twice in one epoch");
            }
            else if (package is null)
            {
                RefuseId($"is not offered in epoch {epoch}");
            }
            else
            {
                list.Add(package);
            }
        }

        return [.. list];
    }

    private void CheckBudget(string path, int trips, long seconds, long epoch)
    {
        var budget = instance.Budget;
        if (trips > budget.DeliveryCount)
        {
            Refuse(path, $"has {trips} trips, and budget.delivery_count is {budget.DeliveryCount}");
        }

        if (seconds > budget.FlightSeconds)
        {
            Refuse(path, $"takes {seconds} seconds in epoch {epoch}, and budget.flight_seconds is {budget.FlightSeconds}");
        }
    }

    private void Refuse(string field, string description) => _violations.Add(new Violation(field, description));
}
