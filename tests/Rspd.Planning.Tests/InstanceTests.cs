using static Rspd.Planning.Tests.Samples;

namespace Rspd.Planning.Tests;

public class InstanceTests
{
    [Fact]
    public void Every_wrong_field_is_named_at_once()
    {
        Package[] packages =
        [
            new("", double.NaN, default) { FirstEpoch = 0 },
            new("b", 1, Risk.FromLegLosses(-0.1, 1e-200))
            {
                FirstEpoch = 5,
                LastEpoch = 4,
                RoundTripSeconds = -1,
                Location = new(91, 181),
            },
        ];

        var refusal = Assert.Throws<InvalidInputException>(() =>
            new Instance(
                packages,
                double.PositiveInfinity,
                default,
                0,
                new Fleet(0, -1),
                new Budget(-1, -1),
                new Location(double.NaN, 0)
            )
        );

        Assert.Equal(
            "loss_cost epoch_count discount fleet.drone_count fleet.spare_count budget.delivery_count budget.flight_seconds depot.latitude_deg "
                + "packages[0].id packages[0].reward packages[0].leg_survival packages[0].first_epoch packages[0].round_trip_seconds "
                + "packages[1].leg_loss.outbound packages[1].leg_loss.inbound packages[1].last_epoch packages[1].round_trip_seconds "
                + "packages[1].location.latitude_deg packages[1].location.longitude_deg",
            string.Join(' ', refusal.Violations.Select(violation => violation.Field))
        );
    }

    [Fact]
    public void A_refusal_gives_the_value_and_what_is_allowed() =>
        Assert.Equal(
            "packages[0].leg_survival: is 95; it must be from 0 to 1",
            Assert.Throws<InvalidInputException>(() => new Instance([Package("a", 1, 95)], 0, Horizon.Infinite)).Message
        );

    [Fact]
    public void An_overlap_is_found_behind_a_shorter_window()
    {
        var package = Package("a", 1, 0.9);
        Package[] packages =
        [
            package with
            {
                FirstEpoch = 8,
                LastEpoch = 9,
            },
            package with
            {
                LastEpoch = 8,
            },
            package with
            {
                FirstEpoch = 2,
                LastEpoch = 3,
            },
            package with
            {
                FirstEpoch = 10,
            },
        ];

        var refusal = Assert.Throws<InvalidInputException>(() => new Instance(packages, 0, Horizon.Infinite));

        Assert.Equal(["packages[2].id", "packages[1].id"], refusal.Violations.Select(violation => violation.Field));
    }
}
