using Rspd.Geography.Scenarios;
using Rspd.V1;

namespace Rspd.Geography;

/// <summary>How a package's risk and trip time follow from the length of its leg.</summary>
internal static class LegRisk
{
    private const int SecondsPerHour = 3600;

    /// <summary>Of a package that has a risk.</summary>
    public static LegLoss LossOf(Package package) =>
        package.LegLoss ?? new LegLoss { Outbound = 1 - package.LegSurvival, Inbound = 1 - package.LegSurvival };

    /// <summary>The hazard of each kilometre outside the zones. A risk that was given is spread along the straight leg.</summary>
    public static double RatePerKm(Package package, double straightKm, V1.Geography geography)
    {
        if (!package.HasOwnRisk())
        {
            return geography.LossPerKm
                + (geography.HasCruiseSpeedKmh ? geography.LossPerFlightHour / geography.CruiseSpeedKmh : 0);
        }

        var loss = LossOf(package);
        return straightKm > 0 ? (Hazard.Of(loss.Outbound) + Hazard.Of(loss.Inbound)) / 2 / straightKm : 0;
    }

    /// <summary>Gives a package the risk and the round trip's time that it lacks. What it has, it keeps.</summary>
    public static void Fill(Package package, double legKm, V1.Geography geography)
    {
        var legHours = geography.HasCruiseSpeedKmh ? legKm / geography.CruiseSpeedKmh : 0;
        if (!package.HasOwnRisk())
        {
            var hazard = (legKm * geography.LossPerKm) + (legHours * geography.LossPerFlightHour);
            var loss = Hazard.AddTo(geography.LossPerTakeoffAndLanding, hazard);
            package.LegLoss = new LegLoss { Outbound = loss, Inbound = loss };
        }

        if (geography.HasCruiseSpeedKmh && !package.HasRoundTripSeconds && package.Location is not null)
        {
            var flightSeconds = (int)Math.Ceiling(2 * legHours * SecondsPerHour);
            package.RoundTripSeconds = flightSeconds + geography.TurnaroundSeconds;
        }
    }

    /// <summary>Adds a hazard to each leg of a package that has a risk.</summary>
    public static void Add(Package package, double hazard)
    {
        if (hazard > 0)
        {
            var loss = LossOf(package);
            package.LegLoss = new LegLoss
            {
                Outbound = Hazard.AddTo(loss.Outbound, hazard),
                Inbound = Hazard.AddTo(loss.Inbound, hazard),
            };
        }
    }

    /// <summary>A risk and a trip time that were given are those of the straight leg. A longer way has more of both.</summary>
    public static void Lengthen(Package package, double factor)
    {
        if (factor <= 1)
        {
            return;
        }

        if (package.HasOwnRisk())
        {
            double Lengthened(double loss) => Hazard.AddTo(loss, (factor - 1) * Hazard.Of(loss));

            var loss = LossOf(package);
            package.LegLoss = new LegLoss { Outbound = Lengthened(loss.Outbound), Inbound = Lengthened(loss.Inbound) };
        }

        if (package.HasRoundTripSeconds)
        {
            package.RoundTripSeconds = (int)Math.Ceiling(factor * package.RoundTripSeconds);
        }
    }
}
