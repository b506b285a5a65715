using Rspd.Api;
using Rspd.Geography.Scenarios;
using Rspd.Messages;
using Rspd.Missions.Stored;
using Rspd.V1;

namespace Rspd.Missions.Orders;

/// <summary>The open orders as packages. An order keeps only where it goes, so its risk follows every change of the scenario.</summary>
internal sealed class OrderPackages
{
    private readonly Revision _revision;
    private readonly Dictionary<string, OrderRecord> _orders;
    private readonly Dictionary<string, Destination> _places;

    public OrderPackages(IReadOnlyList<OrderRecord> orders, Revision revision)
    {
        _revision = revision;
        _orders = orders.ToDictionary(order => order.Id);
        var located = orders.Where(order => order.Asked.Location is not null).ToList();
        var places = revision.Destinations.FindPlaces(located.ConvertAll(order => order.Asked.Location));
        _places = located.Select(order => order.Id).Zip(places).ToDictionary();
    }

    /// <summary>Null if the scenario has no trip to its destination in the epoch.</summary>
    public Package? Find(OrderRecord order, long epoch)
    {
        var trip = _places.TryGetValue(order.Id, out var place)
            ? place.Packages.FirstOrDefault(package => PackageIndex.IsOfferedIn(package, epoch))
            : _revision.Catalog.Find(new LedgerKey(epoch, order.SiteId))?.Package;
        if (trip?.Clone() is not { } package)
        {
            return null;
        }

        package.Id = order.Id;
        package.Name = trip.Name.Length > 0 ? trip.Name : order.SiteId;
        package.Reward = order.Asked.Reward;
        package.ClearFirstEpoch();
        package.ClearLastEpoch();
        return package;
    }

    public TripTerms? TermsOf(LedgerKey key)
    {
        var terms = Find(_orders[key.PackageId], key.Epoch) is { } package ? _revision.Catalog.TermsOf(package, key.Epoch) : null;
        terms?.IsOrder = true;
        return terms;
    }

    /// <summary>Why <see cref="Find"/> gives no package, as a sentence.</summary>
    public string ProblemOf(OrderRecord order, long epoch)
    {
        if (_places.TryGetValue(order.Id, out var place))
        {
            return $"Its destination {place.Problem}.";
        }

        if (_revision.Instance.FindUnreachable(order.SiteId, epoch) is { } site)
        {
            return $"{order.SiteId} {site.InWords()}.";
        }

        return _revision.Catalog.Has(order.SiteId)
            ? $"The mission does not serve {order.SiteId} in epoch {epoch}."
            : $"{order.SiteId} has been removed from the mission, or is now out of range.";
    }
}
