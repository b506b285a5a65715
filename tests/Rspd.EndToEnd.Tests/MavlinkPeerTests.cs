using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Rspd.Device.Mavlink;
using Rspd.Messages;
using Rspd.Testing;

namespace Rspd.EndToEnd.Tests;

public class MavlinkPeerTests
{
    public static TheoryData<string> Messages =>
        [
            .. typeof(IPayload)
                .Assembly.GetTypes()
                .Where(type => type.IsValueType && type.IsAssignableTo(typeof(IPayload)))
                .Select(type => type.Name),
        ];

    [Theory]
    [MemberData(nameof(Messages))]
    public async Task Frames_agree_with_node_mavlink_in_both_directions(string name) =>
        await (Task)
            typeof(MavlinkPeerTests)
                .GetMethod(nameof(CheckAsync), BindingFlags.NonPublic | BindingFlags.Static)!
                .MakeGenericMethod(typeof(IPayload).Assembly.GetType($"{typeof(IPayload).Namespace}.{name}")!)
                .Invoke(null, null)!;

    [Theory]
    [InlineData("open sesame", true)]
    [InlineData("another", false)]
    public async Task Signatures_agree_with_node_mavlink_in_both_directions(string theirPassphrase, bool isBelieved)
    {
        var signing = new Signing(Signing.KeyOf("open sesame"u8.ToArray())!, TimeProvider.System);
        var sentAt = DateTimeOffset.UtcNow;
        var ours = Frame.Encode(new MissionItemReached(3), 1, 191, 5, signing);

        var answer = JsonNode.Parse(await AskPeerAsync(Convert.ToHexString(ours), theirPassphrase))!["signed"]!;

        var theirs = Assert.Single(new FrameParser().Feed(Convert.FromHexString($"{answer["frame"]}")));
        var signedAt = new DateTimeOffset(2015, 1, 1, 0, 0, 0, TimeSpan.Zero).AddTicks(100 * (long)answer["timestamp"]!);
        Assert.Equal((isBelieved, isBelieved), ((bool)answer["matches"]!, signing.FindFault(theirs) is null));
        Assert.Equal(new MissionItemReached(3), theirs.As<MissionItemReached>());
        Assert.InRange(signedAt, sentAt.AddMilliseconds(-1), DateTimeOffset.UtcNow);
    }

    private static async Task CheckAsync<T>()
        where T : unmanaged, IPayload
    {
        // Every length of trailing zeros, with bytes small enough that no float is NaN.
        var random = new Random(1);
        var messages = Enumerable
            .Range(0, Unsafe.SizeOf<T>() + 1)
            .Select(length =>
                MemoryMarshal.Read<T>([
                    .. Enumerable.Range(0, Unsafe.SizeOf<T>()).Select(at => (byte)(at < length ? random.Next(1, 127) : 0)),
                ])
            )
            .ToList();

        var output = await AskPeerAsync(
            string.Concat(messages.Select(message => Convert.ToHexString(Frame.Encode(message, 1, 191, 5))))
        );

        var answers = output.TrimEnd().Split('\n').Select(line => JsonNode.Parse(line)!).ToList();
        Assert.Equal(messages.Count, answers.Count);
        foreach (var (message, answer) in messages.Zip(answers))
        {
            Assert.Equal(typeof(T).Name.ToUpperInvariant(), $"{answer["name"]}");
            Assert.All(Fields(message), field =>
                Assert.Equal(field.Value, AsRead(field.Value, $"{answer["fields"]![field.Name]}"))
            );
            var frames = answer["frames"]!
                .AsArray()
                .Select(hex => Assert.Single(new FrameParser().Feed(Convert.FromHexString($"{hex}"))))
                .ToList();
            Assert.All(frames, frame => Assert.Equal((7, 8, T.Id), (frame.SystemId, frame.ComponentId, frame.MessageId)));
            Assert.Equal(message, frames[0].As<T>());
        }
    }

    private static Task<string> AskPeerAsync(params string[] args) =>
        Running.OutputAsync("node", [Repository.File("tests/Rspd.EndToEnd.Tests/mavlink-peer.js"), .. args]);

    private static object AsRead(object ours, string theirs) => ours is string ? theirs : double.Parse(theirs);

    private static IEnumerable<(string Name, object Value)> Fields(object message) =>
        message is ServoOutputRaw outputs
            ? Enumerable
                .Range(1, 16)
                .Select(servo => ($"servo{servo}raw", ValueOf(outputs.Pwm(servo))))
                .Append(("port", ValueOf(outputs.Port)))
            : message
                .GetType()
                .GetProperties(BindingFlags.Instance | BindingFlags.Public)
                .Select(field =>
                    (field.Name == "Value" ? "paramvalue" : field.Name.ToLowerInvariant(), ValueOf(field.GetValue(message)))
                );

    private static object ValueOf(object? field) => field is ParameterName name ? name.Text : Convert.ToDouble(field);
}
