using System.Collections.Immutable;

namespace Rspd.Planning;

/// <summary>The one place where instances are validated. Every range test is written so that NaN fails it.</summary>
internal sealed class InstanceRules
{
    private static readonly FieldPath EpochCount = new("epoch_count");
    private static readonly FieldPath InfiniteHorizon = new("infinite_horizon");
    private static readonly FieldPath FlightSeconds = new("budget.flight_seconds");

    private readonly List<Violation> _violations = [];

    // The package being checked, if any. Paths are built only on failure, so that a valid package allocates nothing.
    private int? _packageIndex;

    public static void Check(Instance instance)
    {
        if (instance.Packages.Length > Limits.MaxPackages)
        {
            var tooMany = Violation.Of(new("packages"), $"holds {instance.Packages.Length}; the limit is {Limits.MaxPackages}");
            throw new InvalidInputException([tooMany]);
        }

        var rules = new InstanceRules();
        rules.CheckSettings(instance);
        for (var index = 0; index < instance.Packages.Length; index++)
        {
            rules._packageIndex = index;
            rules.CheckPackage(instance.Packages[index], instance.Budget);
        }

        rules.CheckRecurringIds(instance);
        InvalidInputException.ThrowIfAny(rules._violations);
    }

    public static void CheckRiskLimits(Instance instance)
    {
        var rules = new InstanceRules();
        if (instance.RiskLimits.MaxTripLoss is { } maxTripLoss)
        {
            rules.CheckRange("max_trip_loss", maxTripLoss, 0, 1);
        }

        if (instance.RiskLimits.MaxLossProbability is { } cap)
        {
            rules.CheckCap(cap, instance.Horizon);
        }

        InvalidInputException.ThrowIfAny(rules._violations);
    }

    private void CheckCap(double cap, Horizon horizon)
    {
        const string Field = "max_loss_probability";
        CheckRange(Field, cap, 0, 1);
        if (horizon.IsInfinite)
        {
            Refuse(Field, $"needs a last epoch, as any risk that is run for ever ends in a loss; give {EpochCount}");
        }
        else if (horizon.EpochCount > Limits.MaxCappedEpochs)
        {
            Refuse(Field, $"is planned for at most {Limits.MaxCappedEpochs} epochs, and {EpochCount} is {horizon.EpochCount}");
        }
    }

    private void CheckSettings(Instance instance)
    {
        CheckRange("loss_cost", instance.LossCost, 0, Limits.MaxAmount);
        if (instance.Horizon == default)
        {
            Refuse("epoch_count", $"is missing; give {EpochCount} (at least 1) or {InfiniteHorizon}");
        }

        CheckAtLeast("epoch_count", instance.Horizon.EpochCount, 1);
        if (instance.Discount is not (> 0 and <= 1))
        {
            Refuse("discount", $"is {instance.Discount}; it must be above 0 and at most 1");
        }

        CheckRange("fleet.drone_count", instance.Fleet.DroneCount, 1, Limits.MaxDrones);
        CheckRange("fleet.spare_count", instance.Fleet.SpareCount, 0, Limits.MaxSpares);
        CheckAtLeast("budget.delivery_count", instance.Budget.DeliveryCount, 0);
        CheckAtLeast("budget.flight_seconds", instance.Budget.FlightSeconds, 0);
        CheckLocation("depot.latitude_deg", "depot.longitude_deg", instance.Depot);
    }

    private void CheckPackage(Package package, Budget budget)
    {
        if (string.IsNullOrEmpty(package.Id) || package.Id.Length > Limits.MaxIdLength)
        {
            Refuse("id", $"has {package.Id?.Length ?? 0} characters; it must have 1 to {Limits.MaxIdLength}");
        }

        if (package.Name.Length > Limits.MaxIdLength)
        {
            Refuse("name", $"has {package.Name.Length} characters; it may have at most {Limits.MaxIdLength}");
        }

        CheckRange("reward", package.Reward, 0, Limits.MaxAmount);
        if (!package.Risk.IsGiven)
        {
            Refuse("leg_survival", $"is missing; give leg_survival (from 0 to 1) or leg_loss");
        }
        else if (package.Risk.LegSurvival is { } survival)
        {
            CheckRange("leg_survival", survival, 0, 1);
        }
        else
        {
            CheckLoss("leg_loss.outbound", package.Risk.OutboundLoss);
            CheckLoss("leg_loss.inbound", package.Risk.InboundLoss);
        }

        CheckAtLeast("first_epoch", package.FirstEpoch, 1);
        CheckAtLeast("last_epoch", package.LastEpoch, Math.Max(1, package.FirstEpoch));
        CheckAtLeast("round_trip_seconds", package.RoundTripSeconds, 0);
        if (budget.FlightSeconds is not null && package.RoundTripSeconds is null)
        {
            Refuse("round_trip_seconds", $"is missing; {FlightSeconds} needs it for every package");
        }

        CheckLocation("location.latitude_deg", "location.longitude_deg", package.Location);
    }

    private void CheckRecurringIds(Instance instance)
    {
        var packages = instance.Packages;
        var firstUses = new Dictionary<string, int>(packages.Length);
        var recurring = new Dictionary<string, List<int>>();
        for (var index = 0; index < packages.Length; index++)
        {
            var id = packages[index].Id;
            if (string.IsNullOrEmpty(id) || firstUses.TryAdd(id, index))
            {
                continue;
            }

            recurring.TryAdd(id, [firstUses[id]]);
            recurring[id].Add(index);
        }

        foreach (var uses in recurring.Values)
        {
            CheckWindowsApart(packages, [.. uses.OrderBy(index => packages[index].FirstEpoch)]);
        }
    }

    /// <summary>Checks the packages of one id, whose indexes are given in the order in which their windows open.</summary>
    private void CheckWindowsApart(ImmutableArray<Package> packages, List<int> uses)
    {
        var lastToClose = uses[0];
        foreach (var index in uses.Skip(1))
        {
            if (packages[index].FirstEpoch <= packages[lastToClose].LastEpoch)
            {
                var earlier = new FieldPath("packages", Math.Min(index, lastToClose));
                _packageIndex = Math.Max(index, lastToClose);
                Refuse(
                    "id",
                    $"\"{packages[index].Id}\" is also the id of {earlier}; an id may recur only in windows that do not overlap"
                );
            }

            if (packages[index].LastEpoch > packages[lastToClose].LastEpoch)
            {
                lastToClose = index;
            }
        }
    }

    private void CheckLocation(string latitude, string longitude, Location? location)
    {
        if (location is not null)
        {
            CheckRange(latitude, location.LatitudeDeg, -90, 90);
            CheckRange(longitude, location.LongitudeDeg, -180, 180);
        }
    }

    private void CheckLoss(string field, double loss)
    {
        if (loss > 0 && loss < Limits.MinLoss)
        {
            Refuse(field, $"is {loss}; it must be 0 or at least {Limits.MinLoss}");
        }

        CheckRange(field, loss, 0, 1);
    }

    private void CheckRange(string field, double value, double min, double max)
    {
        var isInRange = value >= min && value <= max;
        if (!isInRange)
        {
            Refuse(field, $"is {value}; it must be from {min} to {max}");
        }
    }

    private void CheckAtLeast(string field, long? value, long min)
    {
        if (value is not null && value < min)
        {
            Refuse(field, $"is {value}; it must be at least {min}");
        }
    }

    private void Refuse(string field, FormattableString description)
    {
        var path = _packageIndex is { } index ? new FieldPath("packages", index, field) : new FieldPath(field);
        _violations.Add(Violation.Of(path, description));
    }
}
