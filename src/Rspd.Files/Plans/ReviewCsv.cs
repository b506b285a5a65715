using System.Globalization;
using CsvHelper;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Files.Plans;

/// <summary>
/// Writes a review as one spreadsheet. The column "by" says what each row is of, and leaves the other kinds' columns empty.
/// </summary>
public static class ReviewCsv
{
    private static readonly string[] Columns =
    [
        "mission",
        "by",
        "id",
        "name",
        "first_epoch",
        "last_epoch",
        "planned",
        "departed",
        "delivered",
        "only_commanded",
        "missed",
        "why",
        "detail",
        "planned_reward",
        "delivered_reward",
        "km",
        "hazard",
        "losses_expected",
        "losses",
        "orders",
        "orders_in_time",
        "orders_late",
        "orders_missed",
        "factor",
        "factor_low",
        "factor_high",
        "verdict",
    ];

    public static void Write(TextWriter output, ReviewMissionsResponse response)
    {
        using var csv = new CsvWriter(output, CultureInfo.InvariantCulture, leaveOpen: true);
        WriteRow(csv, Columns);
        foreach (var row in response.Missions.SelectMany(RowsOf).Append(Row("", "evidence", Cells(response.Evidence))))
        {
            WriteRow(csv, Columns.Select(column => Text(row.GetValueOrDefault(column))));
        }
    }

    private static string Text(object? cell) => cell is string text ? SpreadsheetText.Escape(text) : $"{cell}";

    private static void WriteRow(CsvWriter csv, IEnumerable<string> cells)
    {
        foreach (var cell in cells)
        {
            csv.WriteField(cell);
        }

        csv.NextRecord();
    }

    private static IEnumerable<Dictionary<string, object>> RowsOf(MissionReview review)
    {
        var id = review.MissionId;
        return
        [
            Row(id, "total", Cells(review.Total), Cells(review.Orders)),
            .. review.Epochs.Select(row => Row(id, "epoch", Epochs(row.FirstEpoch, row.LastEpoch), Cells(row.Figures))),
            .. review.Sites.Select(row =>
                Row(id, "site", new() { ["id"] = row.SiteId, ["name"] = row.Name }, Cells(row.Figures))
            ),
            .. review.Drones.Select(row => Row(id, "drone", new() { ["id"] = row.DroneId }, Cells(row.Figures))),
            .. review.Missed.Select(row => Row(id, "missed", Epochs(row.FirstEpoch, row.LastEpoch), Cells(row))),
            .. review.Notes.Select(note => Row(id, "note", new Dictionary<string, object> { ["detail"] = note })),
        ];
    }

    private static Dictionary<string, object> Row(string missionId, string by, params Dictionary<string, object>[] parts) =>
        new(parts.SelectMany(cells => cells)) { ["mission"] = missionId, ["by"] = by };

    private static Dictionary<string, object> Epochs(long first, long last) =>
        new() { ["first_epoch"] = first, ["last_epoch"] = last };

    private static Dictionary<string, object> Cells(ReviewFigures figures) =>
        new()
        {
            ["planned"] = figures.PlannedCount,
            ["departed"] = figures.DepartureCount,
            ["delivered"] = figures.DeliveryCount,
            ["only_commanded"] = figures.CommandedDeliveryCount,
            ["missed"] = figures.MissedCount,
            ["planned_reward"] = figures.PlannedReward,
            ["delivered_reward"] = figures.DeliveredReward,
            ["km"] = figures.FlownKm,
            ["hazard"] = figures.Hazard,
            ["losses_expected"] = figures.ExpectedLossCount,
            ["losses"] = figures.LossCount,
        };

    private static Dictionary<string, object> Cells(OrderCounts orders) =>
        new()
        {
            ["orders"] = orders.PlacedCount,
            ["orders_in_time"] = orders.InTimeCount,
            ["orders_late"] = orders.LateCount,
            ["orders_missed"] = orders.MissedCount,
        };

    private static Dictionary<string, object> Cells(MissedDelivery missed) =>
        new()
        {
            ["id"] = missed.SiteId,
            ["missed"] = missed.Count,
            ["why"] = missed.Cause.Describe(),
            ["detail"] = missed.Detail,
        };

    private static Dictionary<string, object> Cells(RiskEvidence evidence) =>
        new()
        {
            ["hazard"] = evidence.Hazard,
            ["losses"] = evidence.LossCount,
            ["factor"] = evidence.Factor,
            ["factor_low"] = evidence.FactorLow,
            ["factor_high"] = evidence.FactorHigh,
            ["verdict"] = evidence.Verdict.InWords(),
        };
}
