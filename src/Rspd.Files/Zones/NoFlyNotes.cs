using Rspd.Messages;

namespace Rspd.Files.Zones;

/// <summary>Says what was taken from one file of closed airspace, and what was passed over.</summary>
internal sealed class NoFlyNotes(ZoneDocument document)
{
    private const int MaxNamesListed = 3;
    private const int MaxKindsListed = 8;
    private const int MaxKindLength = 40;

    private readonly List<(Remark Remark, Zone Zone)> _remarks = [];

    public void Add(Remark remark, Zone zone) => _remarks.Add((remark, zone));

    public IEnumerable<string> Lines()
    {
        var zones = _remarks.ToLookup(entry => entry.Remark, entry => entry.Zone);
        yield return $"{document.File.Name}: {document.Format}, {Summary([.. zones[Remark.Closed]])}.";
        foreach (var group in zones.Where(group => group.Key != Remark.Closed).OrderBy(group => group.Key))
        {
            var names = Words.Listed(group.Take(MaxNamesListed).Select(zone => zone.Label), group.Count());
            var warning = group.Key == Remark.PartWithoutArea ? "Warning: " : "";
            yield return $"{warning}{document.File.Name}: {InWords(group.Key, Words.Counted(group.Count(), "zone"))}: {names}.";
        }
    }

    private static string InWords(Remark remark, string zones) =>
        remark switch
        {
            Remark.Opened => $"{OpenedZones.Flag} opened {zones}",
            Remark.Unrestricted => $"passed over {zones} with no restriction",
            Remark.Expired => $"passed over {zones} whose dates have passed",
            Remark.NotYetInForce => $"closed from now on {zones} whose dates are still to come",
            Remark.Scheduled => $"closed at all hours {zones} with a schedule",
            Remark.UnclearDates => $"kept closed {zones} whose dates are not certain",
            Remark.UnclearFloor => $"closed from the ground {zones} whose floor is not certain",
            Remark.PartWithoutArea => $"passed over the points and lines that enclose nothing in {zones}",
            _ => throw new ArgumentOutOfRangeException(nameof(remark)),
        };

    private static string KindOf(Zone zone) => zone.Kinds.Count > 0 ? zone.Kinds[0].Clipped(MaxKindLength) : "of no kind";

    private string Summary(List<Zone> closed)
    {
        if (document.Zones.Count == 0)
        {
            return "holds no zones, so it closes nothing";
        }

        var summary = $"closed {closed.Count:N0} of {Words.Counted(document.Zones.Count, "zone")}";
        if (closed.TrueForAll(zone => zone.Kinds.Count == 0))
        {
            return summary;
        }

        var kinds = closed.Select(KindOf).GroupBy(ZoneKinds.Key).OrderByDescending(kind => kind.Count()).ToList();
        var counts = kinds.Take(MaxKindsListed).Select(kind => $"{kind.Count():N0} {kind.First()}");
        return $"{summary} ({Words.Listed(counts, kinds.Count)})";
    }
}
