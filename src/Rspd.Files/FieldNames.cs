using Rspd.Files.Tables;
using Rspd.Geography;
using Rspd.Planning;

namespace Rspd.Files;

/// <summary>Names the contract's fields as the user gave them: as a flag, a row and column, or a feature of the zones.</summary>
/// <param name="fileName">Where the packages came from. Null for an instance that was already in hand.</param>
/// <param name="table">The packages' rows. Null for an instance in JSON, whose user knows its fields by their paths.</param>
/// <param name="zonesFileName">Where the zones came from.</param>
internal sealed class FieldNames(string? fileName, SiteTable? table, string zonesFileName)
{
    private const string Packages = "packages";

    private static readonly Dictionary<string, string> GeographyFlags = new()
    {
        [GeographyFields.LossPerKm.Name] = "--loss-per-km",
        [GeographyFields.LossPerFlightHour.Name] = "--loss-per-flight-hour",
        [GeographyFields.LossPerTakeoffAndLanding.Name] = "--loss-per-takeoff-and-landing",
        [GeographyFields.CruiseSpeedKmh.Name] = "--cruise-speed-kmh",
        [GeographyFields.TurnaroundSeconds.Name] = "--turnaround-seconds",
        [GeographyFields.RangeKm.Name] = "--range-km",
        [GeographyFields.Zones.Name] = "--zones",
        [GeographyFields.Route.Name] = "--route",
        [GeographyFields.NoFlyZones.Name] = "--no-fly",
        [GeographyFields.NoFlyMarginM.Name] = "--no-fly-margin-m",
        [GeographyFields.Terrain.Name] = "--terrain",
        [GeographyFields.MinClearanceM.Name] = "--min-clearance-m",
        [GeographyFields.MaxClimbPercent.Name] = "--max-climb-percent",
        [GeographyFields.MaxAltitudeM.Name] = "--max-altitude-m",
    };

    private static readonly Dictionary<string, string> InstanceFlags = new()
    {
        ["depot"] = "--depot",
        ["depot.latitude_deg"] = "--depot.latitude_deg",
        ["depot.longitude_deg"] = "--depot.longitude_deg",
        ["loss_cost"] = "--loss-cost",
        ["epoch_count"] = "--epochs",
        ["infinite_horizon"] = "--epochs infinite",
        ["discount"] = "--discount",
        ["fleet.drone_count"] = "--drones",
        ["fleet.spare_count"] = "--spares",
        ["budget.delivery_count"] = "--max-deliveries",
        ["budget.flight_seconds"] = "--max-flight-seconds",
        ["max_loss_probability"] = "--max-loss-probability",
        ["max_trip_loss"] = "--max-trip-loss",
        ["add_sites"] = "--add-sites",
        ["remove_site_ids"] = "--remove-site",
    };

    private static readonly Dictionary<string, Role> PackageRoles = new()
    {
        ["id"] = Role.Id,
        ["reward"] = Role.Reward,
        ["leg_survival"] = Role.LegSurvival,
        ["leg_loss.outbound"] = Role.OutboundLoss,
        ["leg_loss.inbound"] = Role.InboundLoss,
        ["round_trip_seconds"] = Role.RoundTripSeconds,
        ["first_epoch"] = Role.FirstEpoch,
        ["last_epoch"] = Role.LastEpoch,
        ["location.latitude_deg"] = Role.Lat,
        ["location.longitude_deg"] = Role.Lon,
    };

    private Dictionary<object, int>? _rows;

    /// <summary>
    /// For a change to a mission, the packages that paths refer to, of which the table may give only some. Its settings then
    /// come from flags.
    /// </summary>
    public IReadOnlyList<V1.Package>? MissionSites { get; init; }

    /// <summary>Runs a step, and renames the fields of whatever it refuses.</summary>
    public T InRefusals<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InvalidInputException refusal)
        {
            throw new InvalidInputException(refusal.Violations.Select(InUsersTerms));
        }
    }

    private Violation InUsersTerms(Violation violation)
    {
        var renamed = violation.RenameFields(NameOf);
        var isOfFile = violation.Path is { Name: Packages } || (violation.Path is { List: Packages } path && !IsKeptSite(path));
        if (isOfFile && fileName is not null)
        {
            renamed = renamed with { Field = $"{fileName}, {renamed.Field}" };
        }

        if (table is not null && violation.Path is { List: Packages, Name: "id" })
        {
            renamed = renamed with { Description = $"{renamed.Description}. To make ids from the names, give --column id=" };
        }

        var isMissing = violation.Description.StartsWith("is missing", StringComparison.Ordinal);
        if (isMissing && violation.Path is { Name: "loss_per_km" } rate && rate.List == GeographyFields.Zones.Name)
        {
            renamed = renamed with { Description = $"{renamed.Description}; give it there, or as --zone-loss-per-km" };
        }

        return renamed;
    }

    private static string RowAndColumn(Layout layout, int row, string field)
    {
        if (PackageRoles.TryGetValue(field, out var role) && layout.Has(role))
        {
            return layout.Place(row, role);
        }

        return field.Length == 0 ? layout.Place(row) : $"{layout.Place(row)}, {field}";
    }

    private string NameOf(FieldPath path)
    {
        if (path.List == GeographyFields.Zones.Name)
        {
            return $"{zonesFileName}, feature {path.Index + 1}, {path.Name}";
        }

        if (path.List == GeographyFields.NoFlyZones.Name)
        {
            return $"--no-fly, closed zone {path.Index + 1}, {path.Name}";
        }

        if (GeographyFlags.TryGetValue(path.Name, out var flag))
        {
            return flag;
        }

        if (path.List == Packages && table is not null && RowOf(path) is { } row)
        {
            return RowAndColumn(table.Layout, row, path.Name);
        }

        if (path.List == Packages && MissionSites is not null)
        {
            return $"site \"{MissionSites[path.Index].Id}\", {path.Name}".TrimEnd(',', ' ');
        }

        var usesFlags = table is not null || MissionSites is not null;
        return usesFlags ? InstanceFlags.GetValueOrDefault(path.List ?? path.Name, path.ToString()) : path.ToString();
    }

    private bool IsKeptSite(FieldPath path) => MissionSites is not null && RowOf(path) is null;

    /// <summary>Null for a package that is not from the table.</summary>
    private int? RowOf(FieldPath path)
    {
        if (MissionSites is null)
        {
            return table?.Sites[path.Index].Row;
        }

        _rows ??= table?.Sites.ToDictionary(site => (object)site.Package, site => site.Row, ReferenceEqualityComparer.Instance)
            ?? [];
        return _rows.TryGetValue(MissionSites[path.Index], out var row) ? row : null;
    }
}
