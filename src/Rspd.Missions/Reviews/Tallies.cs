using Rspd.V1;

namespace Rspd.Missions.Reviews;

/// <summary>Whose figures something adds to.</summary>
/// <param name="FirstEpoch">The first epoch of its row.</param>
/// <param name="LastEpoch">The last.</param>
/// <param name="SiteId">Null if it is of no site.</param>
/// <param name="DroneId">Empty if it is of no drone.</param>
internal sealed record Account(long FirstEpoch, long LastEpoch, string? SiteId, string DroneId);

/// <summary>Adds up one mission's trips, in all and by epoch, site and drone.</summary>
internal sealed class Tallies
{
    private readonly Dictionary<long, EpochReview> _epochs = [];
    private readonly Dictionary<string, SiteReview> _sites = [];
    private readonly Dictionary<string, DroneReview> _drones = [];
    private readonly Dictionary<MissKey, MissedDelivery> _missed = [];

    public ReviewFigures Total { get; } = NoFigures();

    public IEnumerable<EpochReview> Epochs => _epochs.Values.OrderBy(row => row.FirstEpoch);

    public IEnumerable<SiteReview> Sites => _sites.Values.OrderBy(row => row.SiteId, StringComparer.Ordinal);

    public IEnumerable<DroneReview> Drones => _drones.Values.OrderBy(row => row.DroneId, StringComparer.Ordinal);

    public IEnumerable<MissedDelivery> Missed =>
        _missed
            .Values.OrderByDescending(row => row.Count)
            .ThenBy(row => row.FirstEpoch)
            .ThenBy(row => row.SiteId, StringComparer.Ordinal);

    public void AddPlanned(Account account, Planning.Package package, long count)
    {
        foreach (var figures in FiguresOf(account, package.Name))
        {
            figures.PlannedCount += count;
            figures.PlannedReward += count * package.Reward;
        }
    }

    public void AddFlown(Account account, LoggedTrip trip, Legs legs)
    {
        var deliveries = trip.DeliveryTime is null ? 0 : 1;
        var name = trip.Terms?.Package.Name ?? "";
        foreach (var figures in FiguresOf(account, name == account.SiteId ? "" : name))
        {
            figures.DepartureCount += trip.End == TripEnd.Refused ? 0 : 1;
            figures.DeliveryCount += deliveries;
            figures.CommandedDeliveryCount += trip.IsOnlyCommanded ? 1 : 0;
            figures.DeliveredReward += deliveries * (trip.Terms?.Package.Reward ?? 0);
            figures.FlownKm += legs.Km ?? 0;
            figures.Hazard += legs.Hazard;
            figures.ExpectedLossCount += legs.Losses.Sum();
        }
    }

    public void AddLoss(Account account)
    {
        foreach (var figures in FiguresOf(account, siteName: ""))
        {
            figures.LossCount++;
        }
    }

    /// <summary>Takes the row over.</summary>
    public void AddMissed(Account account, MissedDelivery missed)
    {
        foreach (var figures in FiguresOf(account, siteName: ""))
        {
            figures.MissedCount += missed.Count;
        }

        var key = new MissKey(missed.SiteId, missed.Cause);
        if (_missed.GetValueOrDefault(key) is { } earlier)
        {
            missed.Count += earlier.Count;
            missed.FirstEpoch = Math.Min(missed.FirstEpoch, earlier.FirstEpoch);
            missed.LastEpoch = Math.Max(missed.LastEpoch, earlier.LastEpoch);
        }

        _missed[key] = missed;
    }

    // A figure of 0 is sent as that, and not left out.
    private static ReviewFigures NoFigures() =>
        new()
        {
            PlannedReward = 0,
            DeliveredReward = 0,
            FlownKm = 0,
            Hazard = 0,
            ExpectedLossCount = 0,
        };

    private static TRow RowOf<TKey, TRow>(Dictionary<TKey, TRow> rows, TKey key, Func<TRow> create)
        where TKey : notnull
    {
        if (!rows.TryGetValue(key, out var row))
        {
            row = create();
            rows.Add(key, row);
        }

        return row;
    }

    private IEnumerable<ReviewFigures> FiguresOf(Account account, string siteName)
    {
        yield return Total;
        yield return RowOf(_epochs, account.FirstEpoch, () => new EpochReview
            {
                FirstEpoch = account.FirstEpoch,
                LastEpoch = account.LastEpoch,
                Figures = NoFigures(),
            }).Figures;
        yield return RowOf(_drones, account.DroneId, () =>
            new DroneReview { DroneId = account.DroneId, Figures = NoFigures() }
        ).Figures;
        if (account.SiteId is { } siteId)
        {
            yield return RowOf(_sites, siteId, () => new SiteReview
                {
                    SiteId = siteId,
                    Name = siteName,
                    Figures = NoFigures(),
                }).Figures;
        }
    }

    private readonly record struct MissKey(string SiteId, MissCause Cause);
}
