using System.Buffers.Binary;
using Rspd.Device.Mavlink;
using Rspd.Messages;
using Rspd.Testing;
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

    internal static IEnumerable<(double Seconds, byte[] Frame)> Frames(string name)
    {
        var log = File.ReadAllBytes(Repository.File($"tests/data/arducopter-{name}.tlog"));
        for (var at = 0; at < log.Length; at += 8 + 12 + log[at + 9])
        {
            yield return (
                (BinaryPrimitives.ReadInt64BigEndian(log.AsSpan(at)) - BinaryPrimitives.ReadInt64BigEndian(log)) / 1e6,
                log[(at + 8)..(at + 20 + log[at + 9])]
            );
        }
    }

    private static string Replay(string name, bool hasFeedback, Func<double, bool> arrives)
    {
        using var bench = new Bench();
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
        var autopilot = new Autopilot(bench, settings, bench);
        List<TripWatch> watches = [new(autopilot, trip, settings, isResumed: false)];
        foreach (var (seconds, frame) in Frames(name).Where(entry => arrives(entry.Seconds)))
        {
            bench.Time = TimeSpan.FromSeconds(seconds);
            bench.Deliver(frame);
            autopilot.Listen(watches[^1].Hear);
            watches.AddRange(
                watches[^1].End is { Failed: null } ? [new TripWatch(autopilot, trip, settings, isResumed: false)] : []
            );
        }

        static string Told(Event entry) =>
            entry.Failed is null && entry.Trip()?.Detail.Split(';', '(')[0].Trim() is [_, ..] detail
                ? $"{entry.KindCase}: {detail}"
                : $"{entry.KindCase}";
        return string.Join(
            ", ",
            watches
                .Where(watch => watch.HasDeparted)
                .SelectMany(watch =>
                    new[] { watch.Next(false), watch.Next(true) }.OfType<Event>().Distinct().Select(Told).Prepend("Departed")
                )
        );
    }
}
