using Rspd.V1;
using InvalidInputException = Rspd.Planning.InvalidInputException;

namespace Rspd.Geography.Scenarios;

/// <summary>
/// Gives rows the ids of the mission's sites that they stand for: by id, or else by name and place. The ledger knows a site
/// by its id, so one that got another would be flown again in the same epoch.
/// </summary>
public sealed class SiteMatching
{
    // Coordinates that are rounded to three decimals stay within this.
    internal const double SamePlaceKm = 0.1;

    // A site that would otherwise leave the list may have had its coordinates corrected by this much.
    private const double CorrectedPlaceKm = 5;

    private readonly List<Site> _unmatched;
    private readonly HashSet<string> _matchedIds = [];

    private SiteMatching(List<Site> sites) => _unmatched = sites;

    /// <summary>Sets the id of every row. Doing it again changes nothing.</summary>
    /// <exception cref="InvalidInputException">A row has the id of one site, and the name and place of another.</exception>
    /// <param name="rows">Packages, with or without ids. Those of one site differ in their windows.</param>
    /// <param name="scenario">The mission's sites, present and former.</param>
    /// <param name="replacesAll">Whether the sites that no row stands for leave the mission.</param>
    public static void AssignIds(IReadOnlyList<Package> rows, Scenario scenario, bool replacesAll)
    {
        var present = scenario.Instance.Packages.DistinctBy(site => site.Id).ToList();
        var knownIds = present.Concat(scenario.FormerSites).Select(site => site.Id).ToHashSet();
        var matching = new SiteMatching(SitesOf(rows));
        matching.RefuseRenumbered(present);
        matching.MatchById(knownIds);
        matching.MatchByNormalisedId(knownIds);

        // A new id beside a site that stays is another delivery to the same place.
        matching.MatchByName(present, SamePlaceKm, site => site.HasName && (replacesAll || !site.HasOwnId));
        matching.MatchByName(scenario.FormerSites, SamePlaceKm, site => site.HasName);
        if (replacesAll)
        {
            matching.MatchByName(present, CorrectedPlaceKm, site => site.HasName);
            matching.MatchRenamed(present);
        }

        SiteIds.Assign([.. matching._unmatched.SelectMany(site => site.Rows)], knownIds);
    }

    /// <summary>Groups the rows into sites, as a new mission would.</summary>
    private static List<Site> SitesOf(IReadOnlyList<Package> rows)
    {
        var named = rows.Select(row => row.Clone()).ToList();
        SiteIds.Assign(named);
        var byId = rows.Zip(named, (row, withId) => new { Row = row, Named = withId }).GroupBy(pair => pair.Named.Id);
        return [.. byId.Select(site => new Site([.. site.Select(pair => pair.Row)]))];
    }

    private static string NameKey(Package known) => Spelling.Key(SiteIds.NameOf(known));

    /// <summary>Formatting a message would take most of the time.</summary>
    private static string PlaceKey(Location? location) => $"{location?.LatitudeDeg},{location?.LongitudeDeg}";

    internal static double DistanceKm(Location? one, Location? other)
    {
        if (one is null || other is null)
        {
            return one is null && other is null ? 0 : double.PositiveInfinity;
        }

        return Geodesy.DistanceKm(one, other);
    }

    /// <summary>Ids that count a sheet's rows all move when one is inserted. Going by them would fly some sites twice.</summary>
    private void RefuseRenumbered(List<Package> present)
    {
        var ids = present.Select(site => site.Id).ToHashSet();
        var named = _unmatched.FindAll(site => site is { HasName: true, Location: not null } && ids.Contains(site.Rows[0].Id));
        if (named.Count == 0)
        {
            return;
        }

        var idsByNameAndPlace = present.ToLookup(site => $"{PlaceKey(site.Location)} {NameKey(site)}", site => site.Id);
        foreach (var site in named)
        {
            var owners = idsByNameAndPlace[$"{PlaceKey(site.Location)} {Spelling.Key(site.Name)}"];
            if (owners.Any() && !owners.Contains(site.Rows[0].Id))
            {
                throw new InvalidInputException(
                    "id",
                    $"is \"{site.Rows[0].Id}\" for {site.Name}, which is site \"{owners.First()}\" of the mission, so the ids seem "
                        + "to have moved. Mend them, or leave them out (--column id=) to match by name and place"
                );
            }
        }
    }

    private void MatchById(HashSet<string> knownIds)
    {
        _matchedIds.UnionWith(_unmatched.Select(site => site.Rows[0].Id).Where(knownIds.Contains));
        _unmatched.RemoveAll(site => knownIds.Contains(site.Rows[0].Id));
    }

    /// <summary>An id may come back from another program in another form of Unicode.</summary>
    private void MatchByNormalisedId(HashSet<string> knownIds)
    {
        if (!_unmatched.Exists(site => site.HasOwnId))
        {
            return;
        }

        var free = knownIds.Except(_matchedIds).ToLookup(Spelling.Normalised);
        foreach (var site in _unmatched.Where(site => site.HasOwnId))
        {
            if (free[Spelling.Normalised(site.Rows[0].Id)].FirstOrDefault(_matchedIds.Add) is { } id)
            {
                site.IsMatched = true;
                site.Rows.ForEach(row => row.Id = id);
            }
        }

        _unmatched.RemoveAll(site => site.IsMatched);
    }

    /// <summary>Rows at the very same place come first, and then the nearest pairs.</summary>
    private void MatchByName(IReadOnlyList<Package> known, double withinKm, Func<Site, bool> mayMatch)
    {
        // A name may itself end as a made id does, as "Ward #2".
        MatchEqual(
            known,
            mayMatch,
            site => $"{PlaceKey(site.Location)} {site.Name}",
            site => $"{PlaceKey(site.Location)} {site.Id}"
        );
        MatchEqual(
            known,
            mayMatch,
            site => $"{PlaceKey(site.Location)} {Spelling.Key(site.Name)}",
            site => $"{PlaceKey(site.Location)} {NameKey(site)}"
        );
        if (_unmatched.Count == 0)
        {
            return;
        }

        var nearby = new NearbySites(known.Where(site => !_matchedIds.Contains(site.Id)), withinKm);
        var pairs =
            from site in _unmatched.Where(mayMatch)
            from candidate in nearby.Around(site.Location, Spelling.Key(site.Name))
            let km = DistanceKm(site.Location, candidate.Location)
            where km <= withinKm
            orderby km
            select new { Site = site, Known = candidate };
        foreach (var pair in pairs)
        {
            TryMatch(pair.Site, pair.Known);
        }

        _unmatched.RemoveAll(site => site.IsMatched);
    }

    /// <summary>A row with no id, at the very place of a site that would otherwise leave, is that site under a new name.</summary>
    private void MatchRenamed(List<Package> known) =>
        MatchEqual(
            known,
            site => site is { HasOwnId: false, Location: not null },
            site => PlaceKey(site.Location),
            site => PlaceKey(site.Location)
        );

    /// <summary>Pairs off the rows and the known sites that have equal keys, in their order.</summary>
    private void MatchEqual(
        IReadOnlyList<Package> known,
        Func<Site, bool> mayMatch,
        Func<Site, string> keyOfRow,
        Func<Package, string> keyOfKnown
    )
    {
        if (_unmatched.Count == 0)
        {
            return;
        }

        var free = known.Where(site => !_matchedIds.Contains(site.Id)).ToLookup(keyOfKnown);
        foreach (var sites in _unmatched.Where(mayMatch).GroupBy(keyOfRow))
        {
            foreach (var (site, candidate) in sites.Zip(free[sites.Key]))
            {
                TryMatch(site, candidate);
            }
        }

        _unmatched.RemoveAll(site => site.IsMatched);
    }

    private void TryMatch(Site site, Package known)
    {
        if (site.IsMatched || !_matchedIds.Add(known.Id))
        {
            return;
        }

        site.IsMatched = true;
        var isNameInId = known.Id == site.Name || SiteIds.NameOf(new Package { Id = known.Id }) == site.Name;
        foreach (var row in site.Rows)
        {
            row.Id = known.Id;
            row.Name = isNameInId ? "" : site.Name;
        }
    }

    private sealed class Site(List<Package> rows)
    {
        public List<Package> Rows => rows;

        public string Name { get; } = SiteIds.NameFor(rows[0]);

        /// <summary>A row that has only an id of its own is known by nothing else.</summary>
        public bool HasName => !HasOwnId || rows[0].Name.Length > 0;

        public Location? Location => rows[0].Location;

        public bool HasOwnId { get; } = rows[0].Id.Length > 0;

        public bool IsMatched { get; set; }
    }

    /// <summary>Sites by name and band of latitude, so that many of one name need not all be compared with each other.</summary>
    private sealed class NearbySites
    {
        private const double MinKmPerDegree = 110;
        private const int MaxComparedInBand = 100;

        private readonly double _bandDegrees;
        private readonly ILookup<string, Package> _sites;

        public NearbySites(IEnumerable<Package> sites, double withinKm)
        {
            _bandDegrees = withinKm / MinKmPerDegree;
            _sites = sites.ToLookup(site => $"{BandOf(site.Location)} {NameKey(site)}");
        }

        public IEnumerable<Package> Around(Location? location, string nameKey)
        {
            var band = BandOf(location);
            long[] bands = [band - 1, band, band + 1];
            return bands.SelectMany(near => _sites[$"{near} {nameKey}"].Take(MaxComparedInBand));
        }

        private long BandOf(Location? location) => (long)Math.Floor((location?.LatitudeDeg ?? 0) / _bandDegrees);
    }
}
