using Rspd.Device.Mavlink;

namespace Rspd.Device.Tests;

public class FrameParserTests
{
    [Fact]
    public void A_frame_that_ArduPilot_sent_is_read_and_written_alike()
    {
        var sent = Convert.FromHexString("fd0100001001012e000003aef0");

        Assert.Equal(new MissionItemReached(3), Assert.Single(new FrameParser().Feed(sent)).As<MissionItemReached>());
        Assert.Equal(sent, Frame.Encode(new MissionItemReached(3), 1, 1, 0x10));
    }

    [Fact]
    public void Noise_and_cut_frames_cost_no_whole_frame()
    {
        var frames = Recording.Read("arducopter-delivery").Select(frame => frame.Bytes).Take(600).ToList();
        var expected = Summary(frames.SelectMany(frame => new FrameParser().Feed(frame)));
        Assert.InRange(expected.Count, 300, 600);
        for (var seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            var parser = new FrameParser();
            byte[] stream = [.. frames.SelectMany(frame => Noise(random, frames).Concat(frame)), .. new byte[300]];

            Assert.Equal(expected, Summary(stream.Chunk(random.Next(1, 3000)).SelectMany(chunk => parser.Feed(chunk))));
        }
    }

    [Fact]
    public void Fuzzing_finds_no_crash_and_no_growth()
    {
        var random = new Random(1);
        var parser = new FrameParser();
        var bytes = new byte[2000];
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var round = 0; round < 1000; round++)
        {
            random.NextBytes(bytes);
            if (round % 2 == 0)
            {
                ScatterMarkersAndZeros(random, bytes);
            }

            parser.Feed(bytes);
        }

        // Two megabytes went in. Only the empty lists that came out were allocated.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100_000);
        Assert.Contains(parser.Feed([.. Frame.Encode(new MissionItemReached(9), 1, 1, 0), .. new byte[300]]), frame =>
            frame.As<MissionItemReached>()?.Seq == 9
        );
    }

    /// <summary>The start of a real frame, or bytes that are common in headers.</summary>
    private static byte[] Noise(Random random, List<byte[]> frames)
    {
        if (random.Next(2) == 0)
        {
            var frame = frames[random.Next(frames.Count)];
            return frame[..random.Next(frame.Length - Frame.ChecksumBytes)];
        }

        return random.GetItems<byte>([Frame.V2Marker, Frame.V1Marker, 0, 1, (byte)GlobalPositionInt.Id, 255], random.Next(40));
    }

    private static void ScatterMarkersAndZeros(Random random, byte[] bytes)
    {
        ReadOnlySpan<byte> markers = [Frame.V2Marker, Frame.V1Marker];
        for (var at = 0; at < bytes.Length; at += random.Next(1, 12))
        {
            bytes[at] = random.Next(3) == 0 ? (byte)0 : markers[random.Next(markers.Length)];
        }
    }

    private static List<string> Summary(IEnumerable<Frame> frames) =>
        [.. frames.Select(frame => $"{frame.MessageId} {Convert.ToHexString(frame.Payload)}")];
}
