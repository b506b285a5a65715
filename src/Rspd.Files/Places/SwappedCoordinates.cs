using Rspd.Files.Tables;
using Rspd.Geography;
using Rspd.V1;

namespace Rspd.Files.Places;

/// <summary>Finds the sites whose latitude and longitude look exchanged.</summary>
internal static class SwappedCoordinates
{
    // A site is in doubt when it is farther from the depot than this, and would be this many times nearer if swapped.
    private const double FarKm = 300;
    private const double TimesNearer = 5;

    /// <exception cref="Planning.InvalidInputException">Most look so, and the fault is in the columns or the depot.</exception>
    public static List<LeftOutRow> Find(List<Site> sites, Layout layout, Location? depot)
    {
        var swapped = sites.FindAll(site => LooksSwapped(site.Package.Location, depot));
        if (2 * swapped.Count > sites.Count)
        {
            throw Refusal(swapped, layout);
        }

        return swapped.ConvertAll(site => new LeftOutRow(site.Row, "a latitude and longitude that look swapped"));
    }

    /// <summary>
    /// Whether the place cannot be as given, or is far away, while with its two numbers exchanged it is near the depot.
    /// </summary>
    private static bool LooksSwapped(Location? site, Location? depot)
    {
        if (site is null || Math.Abs(site.LongitudeDeg) > 90)
        {
            return false;
        }

        if (Math.Abs(site.LatitudeDeg) is > 90 and <= 180)
        {
            return true;
        }

        if (depot is null)
        {
            return false;
        }

        var km = Geodesy.DistanceKm(depot, site);
        return km > FarKm && Geodesy.KmIfSwapped(depot, site) < km / TimesNearer;
    }

    private static Planning.InvalidInputException Refusal(List<Site> swapped, Layout layout)
    {
        var first = swapped[0].Package.Location;
        var advice = layout.Has(Role.Coordinates)
            ? $"Give --column 'lon_lat={layout.Heading(Role.Coordinates)}'"
            : "Exchange the columns, as with --column lat=HEADING --column lon=HEADING";
        return new Planning.InvalidInputException(
            layout.Place(swapped[0].Row, Role.Lat),
            $"latitude and longitude look swapped, here ({first.LatitudeDeg}, {first.LongitudeDeg}) "
                + $"and in {swapped.Count - 1} more. {advice}, or check that --depot is latitude,longitude"
        );
    }
}
