using Rspd.Messages;
using Rspd.Planning;
using Rspd.V1;

namespace Rspd.Geography.Scenarios;

/// <summary>
/// Refuses a change that risks and trip times could not follow, because they were given and not worked out. A mission made
/// from an instance, or by release 1.0, has only such figures.
/// </summary>
internal static class GivenRisks
{
    private const string GiveTable =
        "Give the table of sites again with this change, and the rates and the speed if the mission has none. "
        + "The other settings and the sites' ids are kept";

    public static void Check(Scenario before, Scenario after, ReviseMissionRequest request)
    {
        List<Violation> violations = [];
        var sites = after.Instance.Packages;
        var areSitesGiven = request.Paths().Covers(ScenarioMask.Sites);
        if (after.Instance.AssessedZones.Count > 0 && WhatZonesWouldMiss(after, request) is { } field)
        {
            violations.Add(
                Violation.Of(
                    field,
                    $"cannot be changed alone: the mission has only finished risks, which include its zones. {GiveTable}"
                )
            );
        }

        var hasDepotMoved = before.Instance.Depot is not null && !before.Instance.Depot.Equals(after.Instance.Depot);
        var staleCount = sites.Count(site => site.HasOwnRisk() || site.HasRoundTripSeconds);
        if (hasDepotMoved && !areSitesGiven && staleCount > 0)
        {
            var counted = Words.Counted(staleCount, "package");
            violations.Add(
                Violation.Of(
                    new FieldPath("depot"),
                    $"cannot move alone: the risk or the trip time of {counted} was given for the old depot. {GiveTable}"
                )
            );
        }

        if (!areSitesGiven && sites.Count > 0 && ChangedRateOfNoUse(before, after) is { } rate)
        {
            violations.Add(
                Violation.Of(rate, $"would change no site: the mission has only finished figures for them. {GiveTable}")
            );
        }

        InvalidInputException.ThrowIfAny(violations);
    }

    /// <summary>Zones that are part of the given risks can neither be replaced nor be applied to another site.</summary>
    private static FieldPath? WhatZonesWouldMiss(Scenario after, ReviseMissionRequest request)
    {
        if (request.Paths().Covers(ScenarioMask.Zones))
        {
            return GeographyFields.Zones;
        }

        if (request.AddSites.Count > 0)
        {
            return new FieldPath("add_sites");
        }

        return after.Instance.Packages.All(site => site.HasOwnRisk()) ? null : new FieldPath("packages");
    }

    private static FieldPath? ChangedRateOfNoUse(Scenario before, Scenario after)
    {
        var old = before.Geography ?? new V1.Geography();
        var changed = after.Geography ?? new V1.Geography();
        var usesRates = !after.Instance.Packages.All(site => site.HasOwnRisk());
        var usesTimes = after.Instance.Packages.Any(site => site is { HasRoundTripSeconds: false, Location: not null });
        return changed switch
        {
            _ when !usesRates && changed.LossPerKm != old.LossPerKm => GeographyFields.LossPerKm,
            _ when !usesRates && changed.LossPerFlightHour != old.LossPerFlightHour => GeographyFields.LossPerFlightHour,
            _ when !usesRates && changed.LossPerTakeoffAndLanding != old.LossPerTakeoffAndLanding =>
                GeographyFields.LossPerTakeoffAndLanding,
            _ when !usesRates && !usesTimes && changed.CruiseSpeedKmh != old.CruiseSpeedKmh => GeographyFields.CruiseSpeedKmh,
            _ when !usesTimes && changed.TurnaroundSeconds != old.TurnaroundSeconds => GeographyFields.TurnaroundSeconds,
            _ => null,
        };
    }
}
