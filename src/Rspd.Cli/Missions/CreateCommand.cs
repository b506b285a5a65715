using System.CommandLine;
using System.Globalization;
using Google.Protobuf.WellKnownTypes;
using Rspd.Commands;
using Rspd.V1;

namespace Rspd.Cli.Missions;

internal sealed class CreateCommand : MissionCommand
{
    private readonly InstanceInput _input;
    private readonly Option<string> _id = new Option<string>("--id")
    {
        Description = "A name for the mission.",
        Required = true,
    }.AcceptNames();

    private readonly Option<Duration> _epochDuration = new Option<Duration>("--epoch-duration")
    {
        Description = "Ties epochs to the clock, each this long. Default: each follows the last at once.",
        HelpName = "1d|6h|30m|90s",
    }.ParsedBy(ParseDuration, "it must be a whole number with a unit, such as 1d, 6h, 30m or 90s");

    private readonly Option<Timestamp> _start = new Option<Timestamp>("--start-time")
    {
        Description = "When epoch 1 starts. Default: now.",
        HelpName = "TIME",
    }.ParsedBy(ParseTime, "it must be a time with its zone, such as 2030-01-31T06:00Z or 2030-01-31T08:00+02:00");

    public CreateCommand()
        : base("create", "Plans an instance and opens it to drones.", takesId: false)
    {
        _input = new InstanceInput().AddTo(this);
        this.AddAll(_id, _epochDuration, _start);
        Validators.Add(result =>
        {
            if (result.GetResult(_start) is not null && result.GetResult(_epochDuration) is null)
            {
                result.AddError("--start-time needs --epoch-duration.");
            }
        });
    }

    protected override async Task RunAsync(ParseResult args, MissionService.MissionServiceClient missions, CancellationToken stop)
    {
        var request = new CreateMissionRequest
        {
            MissionId = args.GetRequiredValue(_id),
            Instance = _input.Read(args),
            Schedule = args.GetValue(_epochDuration) is { } length
                ? new() { EpochDuration = length, StartTime = args.GetValue(_start) }
                : null,
        };
        Print(args, (await missions.CreateMissionAsync(request, cancellationToken: stop)).Mission);
    }

    private static Duration? ParseDuration(string text) =>
        text is [.. var digits, var unit]
        && int.TryParse(digits, out var count)
        && unit switch
        {
            'd' => 86400,
            'h' => 3600,
            'm' => 60,
            's' => 1,
            _ => 0L,
        }
            is > 0
                and var seconds
            ? new Duration { Seconds = count * seconds }
            : null;

    private static Timestamp? ParseTime(string text) =>
        DateTime.TryParse(text, null, DateTimeStyles.AdjustToUniversal, out var time)
        && time.Kind == DateTimeKind.Utc
        && text is [_, _, _, _, '-', ..]
            ? Timestamp.FromDateTime(time)
            : null;
}
