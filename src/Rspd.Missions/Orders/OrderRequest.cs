using Rspd.Api;
using Rspd.Geography.Scenarios;
using Rspd.Missions.Stored;
using Rspd.V1;
using Limits = Rspd.Planning.Limits;

namespace Rspd.Missions.Orders;

/// <summary>One order of a request, with what the scenario says of it. That takes too long for a commit, and so comes first.</summary>
/// <param name="Path">Where it is in the request, such as "orders[2]".</param>
/// <param name="Asked">The caller's fields.</param>
public sealed record OrderRequest(string Path, Order Asked)
{
    private const int MaxNoteLength = 500;
    private const int MaxNanos = 999_999_999;

    /// <summary>The id of the site that it names, once that is known.</summary>
    internal string SiteId { get; private init; } = "";

    /// <summary>Why the scenario cannot have it as a new order. Empty if it can.</summary>
    internal string DestinationProblem { get; private init; } = "";

    internal bool HasIdOfSite { get; private init; }

    /// <summary>Checks what needs no mission, and keeps only the caller's fields.</summary>
    public static OrderRequest Of(string path, Order? order, RequestCheck check)
    {
        if (order is null)
        {
            check.That(false, path, "is missing; it is required");
            return new OrderRequest(path, new Order());
        }

        check
            .Name($"{path}.id", order.Id)
            .That(order.Site.Length > 0 || order.Location is not null, $"{path}.site", "is missing; give a site or a location")
            .Text($"{path}.site", order.Site, Limits.MaxIdLength)
            .That(
                order.Reward > 0 && order.Reward <= Limits.MaxAmount,
                $"{path}.reward",
                $"is {order.Reward}; it must be above 0 and at most 1e100"
            )
            .Text($"{path}.note", order.Note, MaxNoteLength);
        var asked = new Order
        {
            Id = order.Id,
            Site = order.Site,
            Reward = order.Reward,
            Note = order.Note,
        };
        if (order.Location is { } at)
        {
            var isOnEarth = Math.Abs(at.LatitudeDeg) <= 90 && Math.Abs(at.LongitudeDeg) <= 180;
            check.That(
                isOnEarth,
                $"{path}.location",
                $"is {at.LatitudeDeg},{at.LongitudeDeg}; it must be within ±90 of latitude and ±180 of longitude"
            );
            asked.Location = new Location { LatitudeDeg = at.LatitudeDeg, LongitudeDeg = at.LongitudeDeg };
        }

        if (order.DueTime is { } time)
        {
            check
                .Range($"{path}.due_time.seconds", time.Seconds, 0, DateTimeOffset.MaxValue.ToUnixTimeSeconds())
                .Range($"{path}.due_time.nanos", time.Nanos, 0, MaxNanos);
            asked.DueTime = new() { Seconds = time.Seconds, Nanos = time.Nanos };
        }
        else if (order.HasDueEpoch)
        {
            check.Range($"{path}.due_epoch", order.DueEpoch, 1);
            asked.DueEpoch = order.DueEpoch;
        }

        return new OrderRequest(path, asked);
    }

    /// <summary>The same requests, each with what the revision says of it.</summary>
    public static List<OrderRequest> Assess(IReadOnlyList<OrderRequest> requests, Revision revision)
    {
        var locations = requests.Select(request => request.Asked.Location).OfType<Location>().Distinct().ToList();
        var places = locations.Zip(revision.Destinations.FindPlaces(locations)).ToDictionary();
        OrderRequest AssessOne(OrderRequest request)
        {
            var asked = request.Asked;
            var destination = asked.Location is { } at ? places[at] : FindSite(asked.Site, revision);
            return request with
            {
                SiteId = asked.Location is null && destination.Packages is [var site] ? site.Id : "",
                DestinationProblem = destination.Packages.Count == 0 ? destination.Problem : "",
                HasIdOfSite = revision.Catalog.Has(asked.Id) || revision.Destinations.HasAbsentSite(asked.Id),
            };
        }

        return [.. requests.Select(AssessOne)];
    }

    /// <summary>The names of the fields in which it differs from an order that has its id.</summary>
    internal IEnumerable<string> DifferencesFrom(OrderRecord known)
    {
        var before = known.Asked;
        var isSameSite =
            Asked.Site == before.Site || (known.SiteId.Length > 0 && (Asked.Site == known.SiteId || SiteId == known.SiteId));
        if (!isSameSite || !Equals(Asked.Location, before.Location))
        {
            yield return "destination";
        }

        if (Asked.Reward != before.Reward)
        {
            yield return "reward";
        }

        var isSameEpoch = Asked.HasDueEpoch ? Asked.DueEpoch == known.LastEpoch : !before.HasDueEpoch;
        if (!isSameEpoch || !Equals(Asked.DueTime, before.DueTime))
        {
            yield return "deadline";
        }

        if (Asked.Note != before.Note)
        {
            yield return "note";
        }
    }

    /// <summary>An id is found at once, and a name only by a search.</summary>
    private static Destination FindSite(string text, Revision revision) =>
        revision.Catalog.Has(text) ? new Destination([new Package { Id = text }]) : revision.Destinations.FindSite(text);
}
