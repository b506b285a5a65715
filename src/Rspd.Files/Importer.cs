using System.Text.Json;
using System.Text.RegularExpressions;
using Rspd.Api;
using Rspd.Files.Formats;
using Rspd.Files.Tables;
using Rspd.Geography;
using Rspd.Messages;
using Rspd.Planning;
using Instance = Rspd.V1.Instance;

namespace Rspd.Files;

/// <summary>From a user's file and flags to a valid instance.</summary>
/// <param name="options">The flags.</param>
/// <param name="note">Takes a line for each thing that was decided for the user.</param>
/// <param name="cancellation">Stops it.</param>
public sealed partial class Importer(ImportOptions options, Action<string> note, CancellationToken cancellation = default)
{
    // The flag that sets each field, for a user who has no JSON in which to find it.
    private static readonly Dictionary<string, string> Flags = new()
    {
        ["depot"] = "--depot",
        ["loss_cost"] = "--loss-cost",
        ["epoch_count"] = "--epochs",
        ["infinite_horizon"] = "--epochs infinite",
        ["discount"] = "--discount",
        ["fleet.drone_count"] = "--drones",
        ["fleet.spare_count"] = "--spares",
        ["budget.delivery_count"] = "--max-deliveries",
        ["budget.flight_seconds"] = "--max-flight-seconds",
    };

    /// <exception cref="InvalidInputException">
    /// It names the file, the place and the cause of everything that is wrong.
    /// </exception>
    public Instance Read(InputFile file)
    {
        var (instance, table) = file.Naming(() => Parse(file));
        return Finish(instance, $"{file.Name}, ", table);
    }

    /// <summary>Applies the flags to an instance that is already in hand.</summary>
    public Instance Change(Instance instance) => Finish(instance, "", null);

    [GeneratedRegex(@"^geography\.zones\[([0-9]+)\]\.")]
    private static partial Regex ZonePath();

    [GeneratedRegex(@"geography\.([a-z_]+)")]
    private static partial Regex GeographyField();

    [GeneratedRegex(@"^depot(?=\.|$)|\b(loss_cost|epoch_count|infinite_horizon|(fleet|budget)\.[a-z_]+)\b|^discount$")]
    private static partial Regex InstanceField();

    private (Instance, SiteTable?) Parse(InputFile file)
    {
        (Instance, SiteTable?) FromTable(IEnumerable<Sheet> sheets) =>
            new SiteTable(sheets, options, note) is var table ? (new Instance { Packages = { table.Packages } }, table) : default;

        if (file.IsWorkbook)
        {
            return FromTable(Workbook.Sheets(file));
        }

        var text = file.ReadText(options.Encoding, note);
        if (!InputFile.LooksLikeJson(text))
        {
            return FromTable(DelimitedText.Sheets(text));
        }

        using var document = ContractJson.Parse(text);
        var root = document.RootElement;
        return root.ValueKind == JsonValueKind.Array || GeoJson.IsGeoJson(root)
            ? FromTable([GeoJson.Sites(root)])
            : (ContractJson.Read<Instance>(root, "instance"), null);
    }

    private Instance Finish(Instance instance, string origin, SiteTable? table)
    {
        try
        {
            Override(instance, isTable: table is not null);
            var needsRisk = instance.Packages.Any(package =>
                package is { RiskCase: V1.Package.RiskOneofCase.None, Location: not null }
            );
            if (options.Geography.CalculateSize() > 0 || (needsRisk && table is not null))
            {
                return Assess(instance);
            }

            _ = instance.ToModel();
            return instance;
        }
        catch (InvalidInputException refusal)
        {
            throw new InvalidInputException(refusal.Violations.Select(violation => InUsersTerms(violation, origin, table)));
        }
    }

    private void Override(Instance instance, bool isTable)
    {
        instance.Depot = options.Overrides.Depot is null ? instance.Depot : null;
        instance.MergeFrom(options.Overrides);
        instance.LossCost = options.LossCost ?? instance.LossCost;
        if (options.SpareCount is { } spares)
        {
            (instance.Fleet ??= new()).SpareCount = spares;
        }

        if (isTable && options.LossCost is null)
        {
            note("Losing a drone is taken to cost nothing beyond its later deliveries. Give its price with --loss-cost.");
        }

        if (!isTable && (options.Rewards?.NeedsCategory == true || options.Columns.Count > 0))
        {
            throw new InvalidInputException(
                options.Columns.Count > 0 ? "--column" : "--reward",
                "names columns or categories, and an instance in JSON has none"
            );
        }

        foreach (var package in instance.Packages)
        {
            package.Reward = isTable ? package.Reward : options.Rewards?.For("") ?? package.Reward;
        }
    }

    private Instance Assess(Instance instance)
    {
        var geography = options.Geography;
        var given = instance.Packages.Count(package => package.RiskCase != V1.Package.RiskOneofCase.None);
        var assessed = RiskAssessment.Assess(instance, geography, Limits.MaxPackages, cancellation);
        var count = assessed.OutOfRangePackageIds.Count;
        if (given > 0 && (geography.HasLossPerKm || geography.HasLossPerFlightHour || geography.LossPerTakeoffAndLanding > 0))
        {
            note($"The file gives the risk of {Words.Counted(given, "site")}; the rates apply only to the others.");
        }

        if (count > 0)
        {
            note($"Left out {Words.Counted(count, "site")} farther than {geography.RangeKm} km from the depot.");
        }

        return count > 0 && assessed.Instance.Packages.Count == 0
            ? throw new InvalidInputException(
                "geography.range_km",
                $"is {geography.RangeKm}, and no site is that near; check it, and that the depot is latitude,longitude"
            )
            : assessed.Instance;
    }

    private Violation InUsersTerms(Violation violation, string origin, SiteTable? table)
    {
        string Translated(string text)
        {
            text = ZonePath().Replace(text, zone => $"{options.ZonesFileName}, feature {int.Parse(zone.Groups[1].Value) + 1}, ");
            text = GeographyField().Replace(text, field => $"--{field.Groups[1].Value.Replace('_', '-')}");
            return table is null
                ? text
                : InstanceField().Replace(table.Locate(text), field => Flags.GetValueOrDefault(field.Value, field.Value));
        }

        var advice =
            table is not null && violation.Field.EndsWith(".id", StringComparison.Ordinal)
                ? ". To make ids from the names, give --column id="
                : "";
        return new Violation(
            (violation.Field.StartsWith("packages", StringComparison.Ordinal) ? origin : "") + Translated(violation.Field),
            Translated(violation.Description) + advice
        );
    }
}
