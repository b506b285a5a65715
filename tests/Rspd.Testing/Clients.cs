using Grpc.Net.Client;
using Rspd.Device.Network;
using Rspd.V1;

namespace Rspd.Testing;

/// <summary>Every client of one server.</summary>
internal sealed class Clients(ServerAccess access) : IDisposable
{
    public ServerAccess Access => access;

    public GrpcChannel Channel { get; } = access.OpenChannel();

    public PlannerService.PlannerServiceClient Planner => new(Channel);

    public MissionService.MissionServiceClient Missions => new(Channel);

    public OrderService.OrderServiceClient Orders => new(Channel);

    public DispatchService.DispatchServiceClient Dispatch => new(Channel);

    public async Task<Mission> CreateAsync(Instance instance, string id = "m", Schedule? schedule = null) =>
        (
            await Missions.CreateMissionAsync(
                new()
                {
                    MissionId = id,
                    Instance = instance,
                    Schedule = schedule,
                }
            )
        ).Mission;

    public async Task<Mission> GetAsync(string id = "m") => (await Missions.GetMissionAsync(new() { MissionId = id })).Mission;

    public Task<Mission> UntilAsync(Func<Mission, bool> isReady, string id = "m") =>
        Patience.UntilAsync(() => GetAsync(id), isReady);

    public async Task<List<Event>> EventsAsync(string id = "m")
    {
        List<Event> events = [];
        for (
            var page = new ListEventsResponse { NextPageToken = "0" };
            page.NextPageToken.Length > 0;
            events.AddRange(page.Events)
        )
        {
            page = await Missions.ListEventsAsync(
                new()
                {
                    MissionId = id,
                    PageSize = 1000,
                    PageToken = events.Count == 0 ? "" : page.NextPageToken,
                }
            );
        }

        return events;
    }

    public void Dispose() => Channel.Dispose();
}
