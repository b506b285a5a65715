using System.Globalization;
using CsvHelper;
using Rspd.Api;
using Rspd.V1;

namespace Rspd.Files.Plans;

/// <summary>Writes a plan as a spreadsheet, with one row for each trip of each segment.</summary>
public static class PlanCsv
{
    public static async Task WriteAsync(TextWriter output, Instance instance, IAsyncEnumerable<Segment> segments)
    {
        var packages = new PackageIndex(instance);
        await using var csv = new CsvWriter(output, CultureInfo.InvariantCulture, leaveOpen: true);
        WriteRow(csv, "first_epoch", "last_epoch", "drone", "trip", "package_id", "name", "reward", "lat", "lon");
        await foreach (var segment in segments)
        {
            foreach (var trip in packages.Trips(segment))
            {
                var package = trip.Package;
                WriteRow(
                    csv,
                    segment.FirstEpoch,
                    segment.HasLastEpoch ? segment.LastEpoch : null,
                    trip.DroneNumber,
                    trip.TripNumber,
                    SpreadsheetText.Escape(package.Id),
                    SpreadsheetText.Escape(package.Name),
                    package.Reward,
                    package.Location?.LatitudeDeg,
                    package.Location?.LongitudeDeg
                );
            }
        }
    }

    private static void WriteRow(CsvWriter csv, params object?[] cells)
    {
        foreach (var cell in cells)
        {
            csv.WriteField($"{cell}");
        }

        csv.NextRecord();
    }
}
