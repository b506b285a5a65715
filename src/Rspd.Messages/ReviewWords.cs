using Rspd.V1;

namespace Rspd.Messages;

/// <summary>One of a review's tables, and what it is of.</summary>
public sealed record ReviewTable(string Title, TextTable Table);

/// <summary>
/// A review as people read it, the same in a terminal and on a page. Users' text in it has yet to be made printable.
/// </summary>
public static class ReviewWords
{
    private static readonly string[] FigureHeadings =
    [
        ">Planned",
        ">Departed",
        ">Delivered",
        ">Missed",
        ">Reward",
        ">Km",
        ">Losses expected",
        ">Lost",
    ];

    public static List<LabelledLine> Summary(this MissionReview review)
    {
        var total = review.Total;
        var firstPlanned = review.HasPlannedReward
            ? $"; its first plan expected {Words.Amount(review.PlannedReward)} by the end"
            : "";
        List<LabelledLine> lines =
        [
            new("Earned", Words.Amount(review.Reward) + firstPlanned),
            new(
                "Trips",
                $"{total.PlannedCount:N0} planned, {total.DepartureCount:N0} departed, {Deliveries(total)} delivered, {total.MissedCount:N0} missed"
            ),
            new("Flown", $"{total.FlownKm:N0} km, with a hazard of {Figure(total.Hazard)}"),
            new("Losses", $"{Figure(total.ExpectedLossCount)} expected, {total.LossCount} seen"),
        ];
        if (review.Orders is { PlacedCount: > 0 } orders)
        {
            lines.Add(
                new(
                    "Orders",
                    $"{orders.PlacedCount:N0} placed: {orders.InTimeCount:N0} in time, {orders.LateCount:N0} late, {orders.MissedCount:N0} missed, {orders.CancelledCount:N0} cancelled, {orders.OpenCount:N0} open"
                )
            );
        }

        if (review.HasMaxLossProbability)
        {
            lines.Add(new("Cap", $"{Words.Limit(review.MaxLossProbability)} is in force"));
        }

        if (review.RiskFactor != 1)
        {
            lines.Add(new("Risk factor", $"{review.RiskFactor} is in force"));
        }

        return [.. lines, .. review.Notes.Select(note => new LabelledLine("Note", note))];
    }

    /// <summary>Those that have any row.</summary>
    public static IEnumerable<ReviewTable> Tables(this MissionReview review)
    {
        var names = review.Sites.ToDictionary(site => site.SiteId, site => site.Name);
        string SiteName(string id) => names.GetValueOrDefault(id) is { Length: > 0 } name && name != id ? $"{id} ({name})" : id;
        string[] MissedRow(MissedDelivery row) =>
            [
                SiteName(row.SiteId),
                $"{row.Count:N0}",
                Words.Epochs(row.FirstEpoch, row.LastEpoch),
                row.Detail.Length > 0 ? $"{row.Cause.Describe()}: {row.Detail}" : row.Cause.Describe(),
            ];

        ReviewTable[] tables =
        [
            FigureTable(
                "By epoch",
                "Epochs",
                review.Epochs.Select(row => Row(Words.Epochs(row.FirstEpoch, row.LastEpoch), row.Figures))
            ),
            FigureTable("By site", "Site", review.Sites.Select(row => Row(SiteName(row.SiteId), row.Figures))),
            FigureTable(
                "By drone",
                "Drone",
                review.Drones.Select(row => Row(row.DroneId.Length > 0 ? row.DroneId : "(no drone)", row.Figures))
            ),
            new(
                "Deliveries missed",
                new TextTable(["Missed at", ">Times", "Within epochs", "Why"], [.. review.Missed.Select(MissedRow)])
            ),
        ];
        return tables.Where(table => table.Table.Rows.Count > 0);
    }

    public static string Describe(this MissCause cause) =>
        cause switch
        {
            MissCause.TurnedBack => "the drone turned back",
            MissCause.Refused => "the drone refused it",
            MissCause.LostOnTheWay => "the drone was lost with it",
            MissCause.DroneLostBefore => "its drone was lost earlier in the epoch",
            MissCause.DroppedByUpdate => "an update dropped it",
            MissCause.PushedOutByOrders => "orders pushed it out",
            MissCause.OnHold => "the mission was on hold",
            MissCause.NoDrone => "no drone flew its list",
            MissCause.EpochEnded => "the epoch ended before its turn",
            _ => "the mission had ended",
        };

    /// <summary>The figures behind <see cref="Finding"/>.</summary>
    public static List<LabelledLine> Lines(this RiskEvidence evidence) =>
        [
            new(
                "Evidence",
                $"{Words.Counted(evidence.LossCount, "loss", "losses")} in a hazard of {Figure(evidence.Hazard)}, by your own figures"
            ),
            new("The log alone", LogAlone(evidence)),
            new(
                "Factor supported",
                $"{Figure(evidence.Factor)} (90% interval {Figure(evidence.FactorLow)} to {Figure(evidence.FactorHigh)}), with your figures worth {Worth(evidence.PriorLossCount)}"
            ),
        ];

    /// <summary>What the evidence comes to, and what a dispatcher may do about it.</summary>
    public static string Finding(this ReviewMissionsResponse response)
    {
        var evidence = response.Evidence;
        var running = response
            .Missions.Where(review => review.State is not (MissionState.Completed or MissionState.Cancelled))
            .ToList();
        var flag = $"--risk-factor {Figure(evidence.Factor)}";
        var advice = running is [var only]
            ? $"Nothing has been changed. To apply the factor: rspd mission update {only.MissionId} {flag}"
            : $"Nothing has been changed. To apply the factor, add {flag} when you solve, or create or update a mission.";
        var caveat = evidence is { FactorLow: < 1, FactorHigh: > 1 }
            ? " The log is short, so the factor still leans on your figures. A smaller --prior-losses trusts it more."
            : "";
        return evidence.Verdict switch
        {
            EvidenceVerdict.RiskIsHigher =>
                $"The risks are HIGHER than your figures: such losses would be unlikely by chance.{caveat} {advice}",
            EvidenceVerdict.RiskIsLower =>
                $"The risks are lower than your figures: so few losses would be unlikely by chance.{caveat} {advice}",
            EvidenceVerdict.BorneOut => "The log bears your figures out, to within a factor of two.",
            _ when evidence.LossCount == 0 =>
                "The evidence is too thin to confirm or correct your figures. So little flying without a loss does not show that it is safe.",
            _ =>
                "The evidence is too thin to confirm or correct your figures. Such losses may be bad luck, or the risks may be higher.",
        };
    }

    private static string LogAlone(RiskEvidence evidence) =>
        evidence switch
        {
            { HasLogFactorHigh: false } => "says nothing yet",
            { LossCount: 0 } =>
                $"the true risks are at most {Figure(evidence.LogFactorHigh)} times your figures, with 95% confidence",
            _ =>
                $"the true risks are {Figure(evidence.LogFactorLow)} to {Figure(evidence.LogFactorHigh)} times your figures, with 90% confidence",
        };

    private static string Worth(double losses) => losses == 1 ? "1 loss" : $"{losses} losses";

    private static ReviewTable FigureTable(string title, string heading, IEnumerable<string[]> rows) =>
        new(title, new TextTable([heading, .. FigureHeadings], [.. rows]));

    private static string[] Row(string key, ReviewFigures figures) =>
        [
            key,
            $"{figures.PlannedCount:N0}",
            $"{figures.DepartureCount:N0}",
            Deliveries(figures),
            $"{figures.MissedCount:N0}",
            $"{Words.Amount(figures.DeliveredReward)} of {Words.Amount(figures.PlannedReward)}",
            $"{figures.FlownKm:N0}",
            Figure(figures.ExpectedLossCount),
            $"{figures.LossCount}",
        ];

    private static string Deliveries(ReviewFigures figures) =>
        MissionWords.Deliveries(figures.DeliveryCount, figures.CommandedDeliveryCount);

    /// <summary>Three digits, as the evidence supports no more.</summary>
    private static string Figure(double value) => value is >= 1000 and < 1e9 ? $"{value:0}" : $"{value:G3}".ToLowerInvariant();
}
