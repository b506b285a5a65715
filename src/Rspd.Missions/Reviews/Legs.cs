using Rspd.Api;
using Rspd.Geography;

namespace Rspd.Missions.Reviews;

/// <summary>The legs that a trip has flown. One counts in full once it has begun.</summary>
/// <param name="Losses">The chance of a loss that each was planned with.</param>
/// <param name="Km">Their length in sum. Null if that is not known.</param>
internal sealed record Legs(double[] Losses, double? Km)
{
    /// <summary>A leg of certain loss says nothing of any factor.</summary>
    public double Hazard => Losses.Where(loss => loss < 1).Sum(Planning.Hazard.Of);

    public bool EndInCertainLoss => Losses is [.., 1];

    /// <summary>A trip that turned back has flown, on average, half its way out and as far home: one leg.</summary>
    public static Legs Of(LoggedTrip trip)
    {
        if (trip.End == TripEnd.Refused)
        {
            return new Legs([], Km: 0);
        }

        if (trip.Terms is not { } terms)
        {
            return new Legs([], Km: null);
        }

        var risk = terms.Package.ToModel().Risk;
        double[] losses = trip.HasReachedSite ? [risk.OutboundLoss, risk.InboundLoss] : [risk.OutboundLoss];
        double? legKm = terms switch
        {
            { Package.Route: { } route } => Geodesy.LengthKm(route),
            { Depot: { } depot, Package.Location: { } site } => Geodesy.DistanceKm(depot, site),
            _ => null,
        };
        return new Legs(losses, losses.Length * legKm);
    }
}
