using System.Text.RegularExpressions;
using Rspd.Device.Mavlink;
using Rspd.Device.Mavlink.Monitoring;
using Rspd.Device.Storage;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Device.Tests;

/// <summary>
/// The recordings are of the simulators of ArduCopter and ArduPlane 4.6.2, with a servo gripper on output 9. The zipped ones
/// were flown by this client, and keep only the reports that it reads, about once a second. Sites are given in metres east and
/// north of the depot.
/// </summary>
public class RecordingTests
{
    private const string Confirmed = "Departed, Delivered: servo 9 opened at the site, Returned";
    private const string Commanded = "Departed, Delivered: the release was commanded at the site, Returned";
    private const string Failsafe = "Departed, Aborted: a failsafe ended the mission";
    private const string Pilot = "the aircraft was taken out of the mission";

    private static readonly Location Depot = new() { LatitudeDeg = 47.397742, LongitudeDeg = 8.545594 };

    [Theory]
    [InlineData("arducopter-delivery", "0,200", ReleaseMethod.Gripper, true, Confirmed)]
    [InlineData("arducopter-delivery", "0,200", ReleaseMethod.Gripper, false, Commanded)]
    [InlineData("arducopter-twotrips", "0,200 0,200", ReleaseMethod.Gripper, true, $"{Confirmed}, {Confirmed}")]
    [InlineData("arducopter-twotrips", "0,200 0,200", ReleaseMethod.Gripper, false, $"{Commanded}, {Commanded}")]
    [InlineData("arducopter-crash", "0,200", ReleaseMethod.Gripper, true, "Departed, Failed")]
    [InlineData("arducopter-failsafe", "0,200", ReleaseMethod.Gripper, false, Failsafe)]
    [InlineData(
        "arducopter-nogripper",
        "0,200",
        ReleaseMethod.Gripper,
        true,
        "Departed, Aborted: the release was never confirmed"
    )]
    [InlineData("arducopter-land", "180,0 0,200", ReleaseMethod.Land, true, $"{Confirmed}, {Confirmed}")]
    [InlineData("arducopter-land", "180,0 0,200", ReleaseMethod.Land, false, $"{Commanded}, {Commanded}")]
    [InlineData("arducopter-hill", "0,800", ReleaseMethod.Land, true, Confirmed)]
    [InlineData("arducopter-valley", "0,800", ReleaseMethod.Land, true, Confirmed)]
    [InlineData("arducopter-drift", "0,600", ReleaseMethod.Land, true, Confirmed)]
    [InlineData("arducopter-drift-gripper", "0,600", ReleaseMethod.Gripper, true, "Departed, LandedAway")]
    [InlineData("arducopter-tailwind", "0,1200", ReleaseMethod.Gripper, true, Confirmed)]
    [InlineData("arducopter-rejoin", "0,2400", ReleaseMethod.Land, false, Failsafe, 14)]
    [InlineData("arducopter-breach", "0,800", ReleaseMethod.Land, true, "Departed, Aborted: the aircraft breached its fence")]
    [InlineData("arducopter-motor", "0,800", ReleaseMethod.Land, true, "Departed, Failed")]
    [InlineData(
        "arducopter-gps-near",
        "0,1500",
        ReleaseMethod.Land,
        true,
        "Departed, LandedAway at an unknown place: the position fix was lost"
    )]
    [InlineData(
        "arducopter-gps-far",
        "0,1500",
        ReleaseMethod.Land,
        true,
        "Departed, LandedAway at an unknown place: the position fix was lost"
    )]
    [InlineData("arducopter-rally", "0,900", ReleaseMethod.Land, true, $"Departed, LandedAway: {Pilot}, Aborted: {Pilot}")]
    [InlineData(
        "arducopter-disarm",
        "0,400",
        ReleaseMethod.Land,
        true,
        $"Departed, Delivered: servo 9 opened at the site, LandedAway: {Pilot}, Returned: {Pilot}"
    )]
    [InlineData("quadplane-delivery", "0,1200", ReleaseMethod.Land, true, Confirmed)]
    [InlineData("quadplane-delivery", "0,1200", ReleaseMethod.Land, false, Commanded)]
    [InlineData("quadplane-failsafe", "0,1200", ReleaseMethod.Land, false, Failsafe)]
    [InlineData("quadplane-crash", "0,1200", ReleaseMethod.Land, true, "Departed, Failed")]
    [InlineData("quadplane-wing", "900,-300 0,1200", ReleaseMethod.Wing, true, $"{Confirmed}, {Confirmed}")]
    [InlineData("quadplane-wing", "900,-300 0,1200", ReleaseMethod.Wing, false, $"{Commanded}, {Commanded}")]
    [InlineData("quadplane-route-land", "900,1500 0,20000", ReleaseMethod.Land, true, $"{Confirmed}, {Confirmed}")]
    [InlineData("quadplane-route-wing", "900,1500 0,20000", ReleaseMethod.Wing, true, $"{Confirmed}, {Confirmed}")]
    [InlineData("quadplane-rejoin", "0,2400", ReleaseMethod.Land, false, Failsafe, 15)]
    public void A_recording_gives_the_right_events_even_with_a_fifth_of_it_lost(
        string name,
        string sites,
        ReleaseMethod release,
        bool hasFeedback,
        string expected,
        int releaseSeqOfRoute = 0
    )
    {
        var flight = new Flight([.. Recording.Read(name)], sites, release, hasFeedback, releaseSeqOfRoute);

        // Five heartbeats in a row may be lost, and the evidence then says that part of the trip went unheard.
        static string WithoutEvidence(string events) => Regex.Replace(events, "Delivered: [^,]*", "Delivered");

        Assert.Equal(expected, Replay(flight, _ => true));
        Assert.All(Enumerable.Range(0, 10).Select(seed => new Random(seed)), random =>
            Assert.Equal(WithoutEvidence(expected), WithoutEvidence(Replay(flight, _ => random.Next(5) > 0)))
        );
    }

    [Theory]
    [InlineData("delivery", "0,200", true)]
    [InlineData("delivery", "0,200", false)]
    [InlineData("twotrips", "0,200 0,200", true)]
    [InlineData("twotrips", "0,200 0,200", false)]
    [InlineData("crash", "0,200", true)]
    [InlineData("failsafe", "0,200", false)]
    [InlineData("nogripper", "0,200", true)]
    public void A_short_flight_keeps_even_its_evidence_with_a_fifth_of_it_lost(string name, string sites, bool hasFeedback)
    {
        var flight = ShortFlight(name, hasFeedback) with { Sites = sites };
        var whole = Replay(flight, _ => true);

        Assert.All(Enumerable.Range(0, 20).Select(seed => new Random(seed)), random =>
            Assert.Equal(whole, Replay(flight, _ => random.Next(5) > 0))
        );
    }

    [Fact]
    public void Silence_is_not_a_loss() =>
        Assert.Equal("Departed", Replay(ShortFlight("crash", hasFeedback: true), seconds => seconds is < 85 or > 170));

    [Theory]
    [InlineData(true, "servo 9 was found open after the release")]
    [InlineData(false, "the mission passed the release while unheard")]
    public void A_release_that_went_unheard_says_so(bool hasFeedback, string evidence) =>
        Assert.Equal(
            $"Departed, Delivered: {evidence}, Returned",
            Replay(ShortFlight("delivery", hasFeedback), seconds => seconds is < 80 or > 135)
        );

    private static Flight ShortFlight(string name, bool hasFeedback) =>
        new([.. Recording.Read($"arducopter-{name}")], "0,200", ReleaseMethod.Gripper, hasFeedback);

    private static Trip TripTo(string site)
    {
        var metres = Array.ConvertAll(site.Split(','), double.Parse);
        var location = new Location
        {
            LatitudeDeg = Depot.LatitudeDeg + (metres[1] / 111_180),
            LongitudeDeg = Depot.LongitudeDeg + (metres[0] / 75_490),
        };
        return new Trip
        {
            Depot = Depot,
            Package = new() { Id = "a", Location = location },
        };
    }

    private static string Replay(Flight flight, Func<double, bool> arrives)
    {
        using var port = new MemoryPort();
        var clock = new ManualClock();
        var settings = new FlightSettings(
            new Profile(Release: flight.Release),
            flight.HasFeedback ? new ServoFeedback(9, 1000) : null
        );
        var autopilot = new Autopilot(port, settings, clock);
        var sites = new Queue<string>(flight.Sites.Split(' '));
        TripMonitor NextMonitor() =>
            new(
                autopilot,
                TripTo(sites.Dequeue()),
                new TripNotes { ReleaseSeq = flight.ReleaseSeq, IsOnWing = flight.Release == ReleaseMethod.Wing },
                settings,
                isResumed: false
            );

        List<TripMonitor> monitors = [NextMonitor()];
        foreach (var frame in flight.Frames.Where(frame => arrives(frame.Seconds)))
        {
            clock.Time = TimeSpan.FromSeconds(frame.Seconds);
            port.Deliver(frame.Bytes);
            autopilot.Listen(monitors[^1].Handle);
            if (monitors[^1].End is not null && sites.Count > 0)
            {
                monitors.Add(NextMonitor());
            }
        }

        return string.Join(", ", monitors.Where(monitor => monitor.HasDeparted).SelectMany(Summarise));
    }

    /// <summary>Figures and warnings are left out, since they depend on which frames were lost.</summary>
    private static IEnumerable<string> Summarise(TripMonitor monitor)
    {
        yield return "Departed";
        if (monitor.NextEvent(new Trip())?.Delivered is { } delivery)
        {
            yield return $"Delivered: {FirstClause(delivery.Detail)}";
        }

        if (monitor.LandedAway is { Detail: var landing })
        {
            var place = landing.Contains("unknown place") ? " at an unknown place" : "";
            yield return landing.Split("; ") is [_, var cause] ? $"LandedAway{place}: {FirstClause(cause)}" : "LandedAway";
        }

        if (monitor.End is { } end)
        {
            yield return end.Failed is null && end.Trip()!.Detail is [_, ..] detail
                ? $"{end.KindCase}: {FirstClause(detail)}"
                : $"{end.KindCase}";
        }
    }

    private static string FirstClause(string detail) => detail.Split(';', '(')[0].Trim();

    private sealed record Flight(
        List<RecordedFrame> Frames,
        string Sites,
        ReleaseMethod Release,
        bool HasFeedback,
        int ReleaseSeq = 0
    );
}
