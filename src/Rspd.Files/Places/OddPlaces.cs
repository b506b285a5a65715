using System.Numerics;
using Rspd.Files.Tables;
using Rspd.Geography;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Files.Places;

/// <summary>Points out places that can be read, and are probably not what was meant.</summary>
internal sealed class OddPlaces(Layout layout, List<Site> sites, Location? depot)
{
    private const double EarthRadiusKm = 6371;

    // A site is alone if no other is this near, and none is as near as half of the sites are to their middle.
    private const double MinAloneKm = 100;
    private const int MaxAlone = 200;

    // All sites are in doubt if half are farther from the depot than this, and another reading brings them so many times nearer.
    private const double MinDoubtKm = 30;
    private const double TimesNearer = 3;
    private const double FarKm = 500;

    // More than for all sites, as one in a country that spans the equator may mirror the depot by chance.
    private const double TimesNearerIfSigned = 10;

    // Enough to tell where most sites are.
    private const int SampleSize = 1000;

    private readonly List<Location> _sample =
    [
        .. sites.Where((_, index) => index % (1 + (sites.Count / SampleSize)) == 0).Select(site => site.Package.Location),
    ];

    public IEnumerable<string> Notes()
    {
        string?[] notes = [Alone(), LostSigns(), AllAtOnePlace(), WholeDegrees(), FarFromDepot()];
        return notes.OfType<string>().Select(note => $"Warning: {note}");
    }

    /// <summary>From the earth's centre. Chords are as good as arcs for telling what is far.</summary>
    private static Vector3 PointKm(Location place)
    {
        var (sinLatitude, cosLatitude) = Math.SinCos(double.DegreesToRadians(place.LatitudeDeg));
        var (sinLongitude, cosLongitude) = Math.SinCos(double.DegreesToRadians(place.LongitudeDeg));
        var direction = new Vector3((float)(cosLatitude * cosLongitude), (float)(cosLatitude * sinLongitude), (float)sinLatitude);
        return (float)EarthRadiusKm * direction;
    }

    private double Median(Func<Location, double> value) => _sample.Select(value).Order().ElementAt((_sample.Count - 1) / 2);

    /// <summary>From the middle outward, a site is alone if it is far from every one before it that is not.</summary>
    private string? Alone()
    {
        const int MinSites = 3;
        if (sites.Count < MinSites)
        {
            return null;
        }

        var middle = new Vector3(
            (float)Median(place => PointKm(place).X),
            (float)Median(place => PointKm(place).Y),
            (float)Median(place => PointKm(place).Z)
        );
        var aloneKm = Math.Max(MinAloneKm, Median(place => Vector3.Distance(PointKm(place), middle)));
        var outward = sites.OrderBy(site => Vector3.Distance(PointKm(site.Package.Location), middle)).ToList();
        var innerCount = sites.Count - Math.Min(MaxAlone, (sites.Count - 1) / 2);
        var together = outward.Take(innerCount).Select(site => PointKm(site.Package.Location)).ToList();
        List<int> rows = [];
        foreach (var site in outward.Skip(innerCount))
        {
            var point = PointKm(site.Package.Location);
            if (together.FindLastIndex(other => Vector3.Distance(point, other) <= aloneKm) >= 0)
            {
                together.Add(point);
            }
            else
            {
                rows.Add(site.Row);
            }
        }

        var count = Words.Counted(rows.Count, "site lies", "sites lie");
        return rows.Count == 0
            ? null
            : $"{count} over {aloneKm:N0} km from all the others; check the coordinates in {layout.Rows([.. rows.Order()])}";
    }

    /// <summary>Some of the sites, however many, that lie far off and whose mirror images lie near the depot.</summary>
    private string? LostSigns()
    {
        if (depot is null)
        {
            return null;
        }

        var home = PointKm(depot);
        double Km(Vector3 point) => Vector3.Distance(home, point);

        var points = sites.ConvertAll(site => PointKm(site.Package.Location));
        bool LooksMirrored(Vector3 point) =>
            Km(point) > FarKm
            && Km(point) > TimesNearerIfSigned * Math.Min(Km(point with { Z = -point.Z }), Km(point with { Y = -point.Y }));

        var rows = sites.Where((_, index) => LooksMirrored(points[index])).Select(site => site.Row).ToList();
        var count = Words.Counted(rows.Count, "site lies", "sites lie");
        return rows.Count == 0 || rows.Count == sites.Count
            ? null
            : $"{count} over {FarKm:N0} km from the depot, and would be near it if a coordinate had the other sign: {layout.Rows(rows)}";
    }

    private string? AllAtOnePlace()
    {
        var first = sites[0].Package;
        var isOnePlace = sites.TrueForAll(site => site.Package.Location.Equals(first.Location));
        var isOneSite = sites.TrueForAll(site => site.Package.Id == first.Id && site.Package.Name == first.Name);
        return isOnePlace && !isOneSite
            ? $"every site is at {first.Location.LatitudeDeg}, {first.Location.LongitudeDeg}. If other columns say where they are, name them with --column."
            : null;
    }

    private string? WholeDegrees()
    {
        var areWhole = _sample.TrueForAll(place => double.IsInteger(place.LatitudeDeg) && double.IsInteger(place.LongitudeDeg));
        return areWhole && layout.UnusedColumns.Any() && !layout.HasPairs && !layout.Has(Role.LatMinutes)
            ? "every place is in whole degrees, which may be 80 km off. If other columns hold the minutes and seconds, "
                + "name them with --column lat_minutes=HEADING and the like."
            : null;
    }

    private string? FarFromDepot()
    {
        if (depot is null || Median(place => Geodesy.DistanceKm(depot, place)) is not (> MinDoubtKm and var km))
        {
            return null;
        }

        double KmIfSigned(int north, int east) =>
            Median(place => Geodesy.Measure(depot, north * place.LatitudeDeg, east * place.LongitudeDeg).Km);

        var swap = layout.HasPairs
            ? "--column lon_lat=HEADING reads the longitude first"
            : "--column lat=HEADING --column lon=HEADING exchanges them";
        Reading[] readings =
        [
            new(Median(place => Geodesy.KmIfSwapped(depot, place)), $"latitude and longitude were swapped. {swap}"),
            new(KmIfSigned(-1, 1), "their latitudes had the other sign. A heading such as \"Latitude (S)\" gives a hemisphere"),
            new(KmIfSigned(1, -1), "their longitudes had the other sign. A heading such as \"Longitude (W)\" gives a hemisphere"),
            new(
                KmIfSigned(-1, -1),
                "both their coordinates had the other sign. A heading such as \"Latitude (S)\" gives a hemisphere"
            ),
        ];
        if (readings.MinBy(reading => reading.Km) is { } nearest && TimesNearer * nearest.Km < km)
        {
            return $"the sites are about {km:N0} km from the depot, and would be {nearest.Km:N0} km from it if {nearest.Words}.";
        }

        var nearestKm = sites.Min(site => Geodesy.DistanceKm(depot, site.Package.Location));
        return nearestKm > FarKm ? $"no site is within {nearestKm:N0} km of the depot. Check --depot, and any --crs." : null;
    }

    /// <summary>Another way to read the coordinates, and how far from the depot it puts the sites.</summary>
    private sealed record Reading(double Km, string Words);
}
