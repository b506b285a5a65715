using System.Collections.Concurrent;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Geography.Scenarios;

/// <summary>The trip to a place, or why there is none.</summary>
/// <param name="Packages">One for each stretch of epochs in which the same zones apply. Empty if it cannot be reached.</param>
/// <param name="Problem">Why not, or why not in some epochs, in words that follow the place's name.</param>
public sealed record Destination(IReadOnlyList<Package> Packages, string Problem = "");

/// <summary>
/// Where orders can go under one scenario: to its sites, and to any other place whose risk follows from its rates. It keeps of
/// the scenario only what its instance does not say.
/// </summary>
public sealed class Destinations
{
    private const int MaxPlacesKept = 5000;
    private const int MaxNamesListed = 5;

    private readonly Instance _instance;
    private readonly V1.Geography _geography;
    private readonly List<Package> _leftOut;
    private readonly HashSet<string> _formerIds;
    private readonly ConcurrentDictionary<Location, Destination> _places = new();

    /// <param name="instance">The scenario's instance.</param>
    /// <param name="scenario">Null if the instance says it all.</param>
    public Destinations(Instance instance, Scenario? scenario)
    {
        _instance = instance;
        RiskFactor = scenario.RiskFactorOrDefault();
        _geography = scenario?.Geography?.Clone() ?? new V1.Geography();
        _formerIds = [.. scenario?.FormerSites.Select(site => site.Id) ?? []];
        _leftOut =
            _geography.HasRangeKm || _geography.HasRouting()
                ? [.. scenario?.Instance.Packages.ExceptBy(instance.Packages.Select(site => site.Id), site => site.Id) ?? []]
                : [];

        // Given risks may include zones that the geography does not list.
        _geography.Zones.Clear();
        _geography.Zones.AddRange(instance.AssessedZones);
    }

    /// <summary>The scenario's, with the zones that the instance's risks include.</summary>
    public V1.Geography Geography => _geography;

    /// <summary>The scenario's, which the instance's risks include.</summary>
    public double RiskFactor { get; }

    /// <summary>
    /// Whether the id is that of a site which is not in the instance, as it is out of reach or has left the mission.
    /// </summary>
    public bool HasAbsentSite(string id) => _formerIds.Contains(id) || _leftOut.Exists(site => site.Id == id);

    /// <summary>The site that a text names: by its id, or else by its name in any case.</summary>
    public Destination FindSite(string text)
    {
        var sites = _instance.Packages.Concat(_leftOut).DistinctBy(site => site.Id).ToList();
        var named = sites.FindAll(site => site.Id == text);
        if (named.Count == 0)
        {
            var key = Spelling.Key(text);
            named = sites.FindAll(site => Spelling.Key(site.Id) == key || Spelling.Key(SiteIds.NameOf(site)) == key);
        }

        return named switch
        {
            [] when _formerIds.Contains(text) => Unreachable("has been removed from the mission"),
            [] when sites.Count == 0 => Unreachable("is not a site of the mission, which has none; give coordinates"),
            [] => Unreachable($"is not a site of the mission; the nearest names are {Quoted(SiteNames.Nearest(text, sites))}"),
            [var site] when _leftOut.Contains(site) => Unreachable(CauseOf(_instance, site.Id) ?? ProblemOf(site.Location)),
            [var site] => new Destination([site]),
            _ => Unreachable($"is the name of {named.Count} sites; give one of the ids {Quoted(named)}"),
        };
    }

    /// <summary>The trips to valid locations, in their order. Assessing several at once costs hardly more than one.</summary>
    public List<Destination> FindPlaces(IReadOnlyList<Location> places)
    {
        var known = places.Distinct().ToDictionary(place => place, place => _places.GetValueOrDefault(place));
        var assessed = Assess([.. known.Keys.Where(place => known[place] is null)]);
        if (_places.Count > MaxPlacesKept)
        {
            _places.Clear();
        }

        foreach (var (place, destination) in assessed)
        {
            _places[place] = destination;
        }

        return [.. places.Select(place => known[place] ?? assessed[place])];
    }

    private static Destination Unreachable(string problem) => new([], problem);

    private static string? CauseOf(Instance instance, string id) =>
        instance.UnreachableSites.FirstOrDefault(site => site.PackageId == id)?.InWords();

    private static string Quoted(List<Package> sites) =>
        Words.Listed(
            sites.Take(MaxNamesListed).Select(site => site.Name.Length > 0 ? $"\"{site.Id}\" ({site.Name})" : $"\"{site.Id}\""),
            sites.Count
        );

    private Dictionary<Location, Destination> Assess(List<Location> places)
    {
        var destinations = places.ToDictionary(place => place, place => Unreachable(ProblemOf(place)));
        var reachable = places.FindAll(place => destinations[place].Problem.Length == 0);
        if (reachable.Count == 0)
        {
            return destinations;
        }

        var instance = new Instance
        {
            Depot = _instance.Depot,
            InfiniteHorizon = new(),
            Packages = { reachable.Select((place, index) => new Package { Id = $"{index}", Location = place }) },
        };
        var assessed = RiskAssessment.Assess(instance, _geography, int.MaxValue, CancellationToken.None);
        Scenarios.RiskFactor.Apply(assessed.Instance, RiskFactor);
        var packagesById = assessed.Instance.Packages.ToLookup(package => package.Id);
        foreach (var (index, place) in reachable.Index())
        {
            destinations[place] = new Destination([.. packagesById[$"{index}"]], CauseOf(assessed.Instance, $"{index}") ?? "");
        }

        return destinations;
    }

    /// <summary>Empty if a trip to the place can be assessed and is within range.</summary>
    private string ProblemOf(Location place)
    {
        if (_instance.Depot is null)
        {
            return "cannot be given a risk, as the mission has no depot; name one of its sites";
        }

        var km = Geodesy.DistanceKm(_instance.Depot, place);
        var reachKm = _geography.HasRouting() ? RouteSettings.MaxDistanceKm : ZoneMap.MaxReachKm;
        var rangeKm = Math.Min(_geography.HasRangeKm ? _geography.RangeKm : double.MaxValue, reachKm);
        if (km > rangeKm)
        {
            var looksSwapped = Geodesy.KmIfSwapped(_instance.Depot, place) <= rangeKm;
            var hint = looksSwapped ? "; its latitude and longitude look swapped" : "";
            return $"is {km:N1} km from the depot, and the range is {rangeKm:#,0.###} km{hint}";
        }

        if (!_geography.HasRouting() && _instance.Packages.Any(site => site.Route is not null))
        {
            return "cannot be given a route, as the mission has only finished ones; name one of its sites";
        }

        if (!_geography.HasLossPerKm && !_geography.HasLossPerFlightHour)
        {
            return "cannot be given a risk, as the mission has no rate of loss; name one of its sites";
        }

        return _instance.Budget is { HasFlightSeconds: true } && !_geography.HasCruiseSpeedKmh
            ? "cannot be given a trip time for the budget, as the mission has no cruise speed; name one of its sites"
            : "";
    }
}
