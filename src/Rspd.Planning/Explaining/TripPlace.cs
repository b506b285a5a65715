namespace Rspd.Planning;

/// <summary>Where a package flies in an epoch: in which drone's list, and at which place in it. Both count from 1.</summary>
internal readonly record struct TripPlace(int AssignmentNumber, int TripNumber)
{
    /// <summary>The place of the package at an index of the instance, at a level of the policy. Null if it does not fly.</summary>
    public static TripPlace? Find(Plan plan, int index, long epoch, int level)
    {
        var lists = plan.Policy.Lists(plan.Policy.PhaseOf(epoch), level);
        foreach (var (drone, list) in lists.Index())
        {
            var trip = Array.IndexOf(list, plan.Instance.Packages[index]);
            if (trip >= 0)
            {
                return new TripPlace(drone + 1, trip + 1);
            }
        }

        return null;
    }
}
