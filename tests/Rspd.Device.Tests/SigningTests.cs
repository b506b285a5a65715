using Rspd.Device.Mavlink;

namespace Rspd.Device.Tests;

public sealed class SigningTests : FlightTest
{
    private static readonly byte[] Key = [.. Enumerable.Range(200, 32).Select(value => (byte)value)];

    [Fact]
    public void Trips_are_flown_over_a_signed_link_that_loses_a_fifth()
    {
        Settings = Settings with { SigningKey = Key };
        Start(loss: 0.2);
        Aircraft.Link.Signing = new Signing(Key, TimeProvider.System);

        RunUntil("Returned b");

        Assert.Equal([10.01, 10.02], Aircraft.Releases);
    }

    [Theory]
    [InlineData(null, 1, "are signed; give the key with --signing-key-file")]
    [InlineData(2, 1, "are signed with another key")]
    [InlineData(1, null, "are not signed")]
    public void Frames_with_the_wrong_signature_or_none_are_told_from_silence(int? ours, int? theirs, string fault)
    {
        static byte[]? KeyOf(int? number) => number is null ? null : Signing.KeyOf([(byte)('0' + number)]);

        Settings = Settings with { SigningKey = KeyOf(ours) };
        Start();
        Aircraft.Link.Signing = KeyOf(theirs) is { } key ? new Signing(key, TimeProvider.System) : null;

        Run(30);

        Assert.StartsWith($"the autopilot is heard, but its frames {fault}", Status);
        Assert.Empty(Aircraft.Link.Streams);
    }

    [Fact]
    public void A_frame_is_believed_once_and_not_if_it_is_changed_or_old()
    {
        static Frame SignedAt(DateTimeOffset time) =>
            new FrameParser().Feed(Frame.Encode(new MissionItemReached(3), 1, 1, 0, new Signing(Key, new FixedCalendar(time))))[
                0
            ];

        var now = new DateTimeOffset(2030, 1, 1, 0, 0, 0, TimeSpan.Zero);
        var receiver = new Signing(Key, new FixedCalendar(now));
        var changed = SignedAt(now);
        changed.SignedBytes![10]++;

        Assert.Contains("another key", receiver.FindFault(changed));
        Assert.Contains("a time that has passed", receiver.FindFault(SignedAt(now.AddSeconds(-61))));
        Assert.Null(receiver.FindFault(SignedAt(now.AddSeconds(-59))));
        Assert.Contains("a time that has passed", receiver.FindFault(SignedAt(now.AddSeconds(-59))));
    }

    [Fact]
    public void A_computer_that_has_booted_in_1970_signs_by_the_autopilots_time()
    {
        var autopilot = new Signing(Key, TimeProvider.System);
        var client = new Signing(Key, new FixedCalendar(DateTimeOffset.UnixEpoch));
        static Frame From(Signing sender) => new FrameParser().Feed(Frame.Encode(new MissionItemReached(3), 1, 1, 0, sender))[0];

        Assert.NotNull(autopilot.FindFault(From(client)));
        Assert.Null(client.FindFault(From(autopilot)));
        Assert.Null(autopilot.FindFault(From(client)));
    }

    [Fact]
    public void A_key_is_its_bytes_its_digits_or_the_hash_of_a_passphrase()
    {
        Assert.Equal(Key, Signing.KeyOf(Key));
        Assert.Equal(Key, Signing.KeyOf(System.Text.Encoding.ASCII.GetBytes($"{Convert.ToHexStringLower(Key)}\r\n")));
        Assert.Null(Signing.KeyOf(" \n"u8.ToArray()));

        // The example of FIPS 180-4.
        Assert.StartsWith("BA7816BF8F01CFEA", Convert.ToHexString(Signing.KeyOf("\uFEFFabc\n"u8.ToArray())!));
    }

    private sealed class FixedCalendar(DateTimeOffset now) : TimeProvider
    {
        public override DateTimeOffset GetUtcNow() => now;
    }
}
