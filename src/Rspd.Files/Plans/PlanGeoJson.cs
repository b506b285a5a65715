using System.Text.Json;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using Rspd.Files.Formats;
using Rspd.Messages;
using Rspd.V1;
using Feature = NetTopologySuite.Features.Feature;

namespace Rspd.Files.Plans;

/// <summary>
/// Writes a plan as a map layer: a point for the depot, one for each site with the epochs in which it is served or why it cannot be,
/// and a line for each route.
/// </summary>
public static class PlanGeoJson
{
    public static async Task WriteAsync(TextWriter output, Instance instance, IAsyncEnumerable<Segment> segments)
    {
        var sites = instance.Packages.DistinctBy(package => package.Id).ToList();
        var servedEpochs = sites.ToDictionary(site => site.Id, _ => new List<EpochRange>());
        await foreach (var segment in segments)
        {
            var epochs = new EpochRange(segment.FirstEpoch, segment.HasLastEpoch ? segment.LastEpoch : null);
            foreach (var id in segment.Assignments.SelectMany(assignment => assignment.PackageIds))
            {
                servedEpochs[id].Extend(epochs);
            }
        }

        var depot = new Feature(PointAt(instance.Depot), new AttributesTable { { "kind", "depot" } });
        var features = new FeatureCollection { depot };
        foreach (var site in sites)
        {
            features.Add(FeatureOf(site, servedEpochs[site.Id]));
        }

        foreach (var site in instance.UnreachableSites)
        {
            var attributes = new AttributesTable
            {
                { "kind", "unreachable" },
                { "package_id", site.PackageId },
                { "cause", site.InWords() },
            };
            features.Add(new Feature(PointAt(site.Location), attributes));
        }

        foreach (var stretches in instance.Packages.GroupBy(package => package.Id))
        {
            foreach (var route in RouteFeatures.Of(instance.Depot, [.. stretches], servedEpochs[stretches.Key]))
            {
                features.Add(route);
            }
        }

        await output.WriteLineAsync(JsonSerializer.Serialize(features, GeoJson.Options));
    }

    private static Feature FeatureOf(Package site, List<EpochRange> servedEpochs)
    {
        var attributes = new AttributesTable
        {
            { "kind", "site" },
            { "package_id", site.Id },
            { "name", site.Name.Length > 0 ? site.Name : site.Id },
            { "reward", site.Reward },
            { "first_flying_epoch", servedEpochs.Count > 0 ? servedEpochs[0].First : null },
            { "flying_epochs", servedEpochs.InWords() },
        };
        return new Feature(PointAt(site.Location), attributes);
    }

    private static Point? PointAt(V1.Location? location) =>
        location is null ? null : new Point(location.LongitudeDeg, location.LatitudeDeg);
}
