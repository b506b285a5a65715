using Rspd.Messages;
using Rspd.Planning;
using Rspd.V1;

namespace Rspd.Files.Zones;

/// <summary>Decides which zones of one file are closed, and from what height.</summary>
internal sealed class ClosedAirspace(ZoneDocument document, OpenedZones opened, DateTimeOffset now, NoFlyNotes notes)
{
    /// <exception cref="InvalidInputException">It names every closed zone that cannot be used.</exception>
    public List<NoFlyZone> Zones()
    {
        List<NoFlyZone> closed = [];
        List<Violation> violations = [];
        foreach (var zone in document.Zones)
        {
            if (WhyOpen(zone) is { } reason)
            {
                notes.Add(reason, zone);
                continue;
            }

            try
            {
                closed.AddRange(Close(zone));
            }
            catch (InvalidInputException refusal) when (!document.IsTooLarge)
            {
                violations.AddRange(refusal.Violations.Select(violation => WithName(violation, zone)));
            }
        }

        InvalidInputException.ThrowIfAny(violations);
        return closed;
    }

    private static Violation WithName(Violation violation, Zone zone)
    {
        if (zone.Label == zone.Place)
        {
            return violation;
        }

        var advice = $"Correct {zone.Label}, or pass over it with {OpenedZones.Flag}";
        return new Violation(violation.Field, $"{violation.Description}. {advice}");
    }

    private static void CheckEpochs(Zone zone)
    {
        var firstEpoch = zone.Properties.FirstEpoch ?? 1;
        if (firstEpoch < 1)
        {
            throw new InvalidInputException($"{zone.Place}, first_epoch", $"is {firstEpoch}; it must be at least 1");
        }

        if (zone.Properties.LastEpoch is { } lastEpoch && lastEpoch < firstEpoch)
        {
            throw new InvalidInputException($"{zone.Place}, last_epoch", $"is {lastEpoch}; it must be at least {firstEpoch}");
        }
    }

    private static NoFlyZone ToContract(Zone zone, Height floor, IEnumerable<Polygon> areas)
    {
        var closed = new NoFlyZone
        {
            Id = zone.Id.Clipped(Limits.MaxIdLength),
            Name = zone.Name.Clipped(Limits.MaxIdLength),
            Polygons = { areas },
        };
        if (floor.IsAboveSea)
        {
            closed.FloorAboveSeaM = floor.Metres;
        }
        else if (floor != Height.Ground)
        {
            closed.FloorAboveGroundM = floor.Metres;
        }

        return closed
            .With(NoFlyZone.FirstEpochFieldNumber, zone.Properties.FirstEpoch)
            .With(NoFlyZone.LastEpochFieldNumber, zone.Properties.LastEpoch);
    }

    private Remark? WhyOpen(Zone zone)
    {
        if (zone.IsUnrestricted)
        {
            return Remark.Unrestricted;
        }

        if (zone.Periods.Count > 0 && zone.Periods.All(HasEnded))
        {
            return Remark.Expired;
        }

        return opened.Contains(zone) ? Remark.Opened : null;
    }

    private bool HasEnded(Period period) => period.End < now;

    private List<NoFlyZone> Close(Zone zone)
    {
        CheckEpochs(zone);
        var volumes = document.Draw(zone);
        var areas = volumes.ConvertAll(volume => volume.Area is { } area ? AreaRepair.Repair(area, zone.Place) : []);
        if (areas.TrueForAll(polygons => polygons.Count == 0))
        {
            throw new InvalidInputException(zone.Place, "has no area; a zone needs a polygon, a closed line or a circle");
        }

        var periods = zone.Periods.Where(period => !HasEnded(period)).ToList();
        notes.Add(Remark.Closed, zone);
        NoteIf(periods.Count > 0 && periods.TrueForAll(period => period.Start > now), Remark.NotYetInForce, zone);
        NoteIf(periods.Exists(period => period.HasSchedule), Remark.Scheduled, zone);
        NoteIf(periods.Exists(period => period.IsUnclear), Remark.UnclearDates, zone);
        NoteIf(volumes.Exists(volume => volume.Floor is null), Remark.UnclearFloor, zone);
        NoteIf(areas.Exists(polygons => polygons.Count == 0), Remark.PartWithoutArea, zone);

        var layers = volumes
            .Zip(areas, (volume, polygons) => (Floor: volume.Floor ?? Height.Ground, Polygons: polygons))
            .Where(part => part.Polygons.Count > 0)
            .GroupBy(part => part.Floor);
        return [.. layers.Select(layer => ToContract(zone, layer.Key, layer.SelectMany(part => part.Polygons)))];
    }

    private void NoteIf(bool applies, Remark remark, Zone zone)
    {
        if (applies)
        {
            notes.Add(remark, zone);
        }
    }
}
