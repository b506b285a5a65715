using Rspd.Missions.Caps;
using Rspd.Missions.Standings;
using Rspd.V1;

namespace Rspd.Missions.Orders;

/// <summary>What new orders push out of the current epoch and, under a cap, of later ones.</summary>
public static class Displacement
{
    private const int MaxPackagesNamed = 100;

    /// <param name="after">The mission with the orders.</param>
    /// <param name="newIds">The orders.</param>
    /// <param name="caller">Who is told.</param>
    /// <returns>Null if they push out nothing.</returns>
    public static PushedOut? Of(Standing after, IReadOnlyCollection<string> newIds, Caller caller)
    {
        if (after.Orders?.ListedIds.Intersect(newIds).Any() != true)
        {
            return null;
        }

        var without = after.Mission.Clone();
        foreach (var orderId in newIds)
        {
            without.Orders.Remove(without.FindOrder(orderId));
        }

        var before = new Standing(without, after.Revision);
        var dropped = before
            .ToCome.ExceptBy(after.ToCome.Select(package => package.Id), package => package.Id)
            .ToLookup(before.IsOrder, package => package.Id);
        var pushedOut = new PushedOut
        {
            PackageIds = { dropped[false].Take(MaxPackagesNamed) },
            PackageCount = dropped[false].Count(),
            OrderIds = { without.Orders.Where(caller.Sees).Select(order => order.Id).Intersect(dropped[true]) },
            LaterPackageCount = after.Mission.IsCapped() ? Math.Max(0, LaterTripCount(before) - LaterTripCount(after)) : 0,
        };
        return pushedOut.CalculateSize() > 0 ? pushedOut : null;
    }

    private static long LaterTripCount(Standing standing) =>
        standing.LaterSegments.Sum(segment =>
            (1 + (segment.LastEpoch ?? segment.FirstEpoch) - segment.FirstEpoch) * segment.Assignments.Sum(list => list.Count)
        );
}
