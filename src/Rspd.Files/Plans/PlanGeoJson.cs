using System.Text.Json;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using Rspd.Files.Formats;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Files.Plans;

/// <summary>A plan as a map layer: a point for the depot, and one for each site with the epochs in which it is served.</summary>
public static class PlanGeoJson
{
    public static async Task WriteAsync(TextWriter output, Instance instance, IAsyncEnumerable<Segment> segments)
    {
        var served = instance
            .Packages.Select(package => package.Id)
            .Distinct()
            .ToDictionary(id => id, _ => new List<(long First, long? Last)>());
        await foreach (var segment in segments)
        {
            foreach (var epochs in segment.Assignments.SelectMany(assignment => assignment.PackageIds).Select(id => served[id]))
            {
                var continues = epochs.Count > 0 && epochs[^1].Last == segment.FirstEpoch - 1;
                epochs.Add((continues ? epochs[^1].First : segment.FirstEpoch, segment.HasLastEpoch ? segment.LastEpoch : null));
                epochs.RemoveRange(Math.Max(0, epochs.Count - 2), continues ? 1 : 0);
            }
        }

        var features = new FeatureCollection
        {
            new Feature(PointAt(instance.Depot), new AttributesTable { { "kind", "depot" } }),
        };
        foreach (var site in instance.Packages.DistinctBy(package => package.Id))
        {
            features.Add(
                new Feature(
                    PointAt(site.Location),
                    new AttributesTable
                    {
                        { "kind", "site" },
                        { "package_id", site.Id },
                        { "name", site.Name.Length > 0 ? site.Name : site.Id },
                        { "reward", site.Reward },
                        { "first_flying_epoch", served[site.Id] is [var (first, _), ..] ? first : null },
                        {
                            "flying_epochs",
                            string.Join(", ", served[site.Id].Select(epochs => Words.Epochs(epochs.First, epochs.Last)))
                        },
                    }
                )
            );
        }

        await output.WriteLineAsync(JsonSerializer.Serialize(features, GeoJson.Options));
    }

    private static Point? PointAt(V1.Location? location) =>
        location is null ? null : new Point(location.LongitudeDeg, location.LatitudeDeg);
}
