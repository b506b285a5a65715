using Rspd.Device.Mavlink;
using Rspd.Device.Mavlink.Monitoring;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Device.Tests;

/// <summary>
/// The recordings are of ArduCopter 4.6.2's simulator, flying to a site 200 m north with a servo gripper on output 9.
/// </summary>
public class RecordingTests
{
    [Theory]
    [InlineData("delivery", true, "Departed, Delivered: servo 9 opened at the site, Returned")]
    [InlineData("delivery", false, "Departed, Delivered: the release was commanded at the site, Returned")]
    [InlineData(
        "twotrips",
        true,
        "Departed, Delivered: servo 9 opened at the site, Returned, Departed, Delivered: servo 9 opened at the site, Returned"
    )]
    [InlineData(
        "twotrips",
        false,
        "Departed, Delivered: the release was commanded at the site, Returned, Departed, Delivered: the release was commanded at the site, Returned"
    )]
    [InlineData("crash", true, "Departed, Failed")]
    [InlineData("failsafe", false, "Departed, Aborted: a failsafe ended the mission")]
    [InlineData("nogripper", true, "Departed, Aborted: the release was never confirmed")]
    public void A_recording_gives_the_right_events_even_with_a_fifth_of_it_lost(string name, bool hasFeedback, string expected)
    {
        Assert.Equal(expected, Replay(name, hasFeedback, _ => true));
        Assert.All(Enumerable.Range(0, 20).Select(seed => new Random(seed)), random =>
            Assert.Equal(expected, Replay(name, hasFeedback, _ => random.Next(5) > 0))
        );
    }

    [Fact]
    public void Silence_is_not_a_loss() =>
        Assert.Equal("Departed", Replay("crash", hasFeedback: true, seconds => seconds is < 85 or > 170));

    [Theory]
    [InlineData(true, "servo 9 was found open after the release")]
    [InlineData(false, "the mission passed the release while unheard")]
    public void A_release_that_went_unheard_says_so(bool hasFeedback, string evidence) =>
        Assert.Equal(
            $"Departed, Delivered: {evidence}, Returned",
            Replay("delivery", hasFeedback, seconds => seconds is < 80 or > 135)
        );

    private static string Replay(string name, bool hasFeedback, Func<double, bool> arrives)
    {
        using var port = new MemoryPort();
        var clock = new ManualClock();
        var settings = new FlightSettings(new Profile(20), hasFeedback ? new ServoFeedback(9, 1000) : null);
        var trip = new Trip
        {
            Depot = new() { LatitudeDeg = 47.397742, LongitudeDeg = 8.545594 },
            Package = new()
            {
                Id = "a",
                Location = new() { LatitudeDeg = 47.399542, LongitudeDeg = 8.545594 },
            },
        };
        var autopilot = new Autopilot(port, settings, clock);
        List<TripMonitor> monitors = [new(autopilot, trip, new(), settings, isResumed: false)];
        foreach (var frame in Recording.Read($"arducopter-{name}").Where(frame => arrives(frame.Seconds)))
        {
            clock.Time = TimeSpan.FromSeconds(frame.Seconds);
            port.Deliver(frame.Bytes);
            autopilot.Listen(monitors[^1].Handle);
            var isBackAtDepot = monitors[^1].End is { Failed: null };
            if (isBackAtDepot)
            {
                monitors.Add(new TripMonitor(autopilot, trip, new(), settings, isResumed: false));
            }
        }

        return string.Join(", ", monitors.Where(monitor => monitor.HasDeparted).SelectMany(Summarise));
    }

    private static IEnumerable<string> Summarise(TripMonitor monitor)
    {
        Event?[] events = [monitor.NextEvent(new()), monitor.NextEvent(new() { Delivered = true })];
        return events.OfType<Event>().Distinct().Select(KindAndFirstClause).Prepend("Departed");
    }

    /// <summary>A failure's detail is left out, since its figures depend on which frames were lost.</summary>
    private static string KindAndFirstClause(Event entry)
    {
        var clause = entry.Trip()?.Detail.Split(';', '(')[0].Trim();
        if (entry.Failed is not null || string.IsNullOrEmpty(clause))
        {
            return $"{entry.KindCase}";
        }

        return $"{entry.KindCase}: {clause}";
    }
}
