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
public sealed class Importer(ImportOptions options, Action<string> note, CancellationToken cancellation = default)
{
    /// <exception cref="InvalidInputException">
    /// It names the file, the place and the cause of everything that is wrong.
    /// </exception>
    public Instance Read(InputFile file)
    {
        var content = file.NameInRefusals(() => FileFormats.Read(file, options.Encoding, note));
        if (content.Sheets is { } sheets)
        {
            var table = file.NameInRefusals(() => new SiteTableReader(options, note).Read(sheets));
            return FromTable(table, file.Name);
        }

        var instance = file.NameInRefusals(() => ContractJson.Read<Instance>(content.Json, "instance"));
        return FromInstance(instance, file.Name);
    }

    /// <summary>Applies the flags to an instance that is already in hand.</summary>
    public Instance Change(Instance instance) => FromInstance(instance, fileName: null);

    private static bool HasRisk(V1.Package package) => package.RiskCase != V1.Package.RiskOneofCase.None;

    private Instance FromTable(SiteTable table, string fileName)
    {
        if (options.LossCost is null)
        {
            note("Losing a drone is taken to cost nothing beyond its later deliveries. Give its price with --loss-cost.");
        }

        var instance = new Instance { Packages = { table.Sites.Select(site => site.Package) } };
        var needsRisk = instance.Packages.Any(package => !HasRisk(package) && package.Location is not null);
        return Complete(instance, needsRisk, new FieldNames(fileName, table, options.ZonesFileName));
    }

    private Instance FromInstance(Instance instance, string? fileName)
    {
        if (options.Columns.Count > 0 || options.Rewards is { NeedsCategory: true })
        {
            var flag = options.Columns.Count > 0 ? "--column" : "--reward";
            throw new InvalidInputException(flag, "names columns or categories, and an instance in JSON has none");
        }

        if (options.Rewards?.For(category: "") is { } reward)
        {
            foreach (var package in instance.Packages)
            {
                package.Reward = reward;
            }
        }

        return Complete(instance, needsRisk: false, new FieldNames(fileName, table: null, options.ZonesFileName));
    }

    /// <summary>Applies the flags, assesses the risks if that is needed or asked for, and checks the result.</summary>
    private Instance Complete(Instance instance, bool needsRisk, FieldNames names)
    {
        ApplyOverrides(instance);
        try
        {
            var hasGeographyFlags = options.Geography.CalculateSize() > 0;
            if (needsRisk || hasGeographyFlags)
            {
                return Assess(instance);
            }

            // Building the model is what checks it.
            _ = instance.ToModel();
            return instance;
        }
        catch (InvalidInputException refusal)
        {
            throw new InvalidInputException(refusal.Violations.Select(names.InUsersTerms));
        }
    }

    private void ApplyOverrides(Instance instance)
    {
        if (options.Overrides.Depot is not null)
        {
            // Merging alone would keep the file's latitude or longitude where the flag's is 0.
            instance.Depot = null;
        }

        instance.MergeFrom(options.Overrides);
        if (options.LossCost is { } lossCost)
        {
            instance.LossCost = lossCost;
        }

        if (options.SpareCount is { } spareCount)
        {
            instance.Fleet ??= new V1.Fleet();
            instance.Fleet.SpareCount = spareCount;
        }
    }

    private Instance Assess(Instance instance)
    {
        var geography = options.Geography;
        var ownRiskCount = instance.Packages.Count(HasRisk);
        var assessed = RiskAssessment.Assess(instance, geography, Limits.MaxPackages, cancellation);

        var hasRates = geography.HasLossPerKm || geography.HasLossPerFlightHour || geography.LossPerTakeoffAndLanding > 0;
        if (ownRiskCount > 0 && hasRates)
        {
            note($"The file gives the risk of {Words.Counted(ownRiskCount, "site")}; the rates apply only to the others.");
        }

        var outOfRangeCount = assessed.OutOfRangePackageIds.Count;
        if (outOfRangeCount > 0)
        {
            note($"Left out {Words.Counted(outOfRangeCount, "site")} farther than {geography.RangeKm} km from the depot.");
        }

        if (outOfRangeCount > 0 && assessed.Instance.Packages.Count == 0)
        {
            var noneInRange = Violation.Of(
                GeographyFields.RangeKm,
                $"is {geography.RangeKm}, and no site is that near; check it, and that the depot is latitude,longitude"
            );
            throw new InvalidInputException([noneInRange]);
        }

        return assessed.Instance;
    }
}
