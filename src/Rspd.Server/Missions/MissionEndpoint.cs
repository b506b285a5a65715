using Grpc.Core;
using Microsoft.AspNetCore.Authorization;
using Rspd.Api;
using Rspd.Missions;
using Rspd.Server.Access;
using Rspd.V1;

namespace Rspd.Server.Missions;

/// <summary>Before any of these runs, <see cref="MissionScope"/> has held a token to its one mission, if it has one.</summary>
internal sealed class MissionEndpoint(
    MissionCoordinator coordinator,
    MissionLists lists,
    MissionFeed feed,
    RevisionCache revisions,
    TimeProvider clock
) : MissionService.MissionServiceBase
{
    [Authorize(Roles = Roles.Dispatcher)]
    public override async Task<CreateMissionResponse> CreateMission(CreateMissionRequest request, ServerCallContext context) =>
        new() { Mission = await coordinator.CreateAsync(request, context.CancellationToken) };

    [Authorize(Roles = Roles.Viewing)]
    public override async Task<GetMissionResponse> GetMission(GetMissionRequest request, ServerCallContext context)
    {
        var mission = await coordinator.GetAsync(request.MissionId, context.CancellationToken);
        return new()
        {
            Mission = mission.AsOf(clock.GetUtcNow()),
            Instance = request.IncludeInstance ? await revisions.ReadInstanceAsync(mission.Id, mission.Terms.Revision) : null,
        };
    }

    [Authorize(Roles = Roles.Viewing)]
    public override Task<ListMissionsResponse> ListMissions(ListMissionsRequest request, ServerCallContext context) =>
        lists.MissionsAsync(request, context.GetHttpContext().OnlyMissionId(), context.CancellationToken);

    [Authorize(Roles = Roles.Viewing)]
    public override Task<ListEventsResponse> ListEvents(ListEventsRequest request, ServerCallContext context) =>
        lists.EventsAsync(request, context.CancellationToken);

    [Authorize(Roles = Roles.Viewing)]
    public override async Task WatchMission(
        WatchMissionRequest request,
        IServerStreamWriter<WatchMissionResponse> responseStream,
        ServerCallContext context
    )
    {
        using var stop = context.Lifetime();
        await foreach (var news in feed.FollowAsync(request.MissionId, request.AfterPosition, stop.Token))
        {
            await responseStream.WriteAsync(news, context.CancellationToken);
            if (news.Mission is { } mission && MissionFeed.HasEnded(mission))
            {
                return;
            }
        }
    }

    [Authorize(Roles = Roles.Dispatcher)]
    public override async Task<UpdateMissionResponse> UpdateMission(UpdateMissionRequest request, ServerCallContext context)
    {
        var asked = new ChangeRequest(request.MissionId, request.Note, request.RequestId, context.TokenName());
        return new()
        {
            Mission = await coordinator.UpdateAsync(asked, request.Etag, request.Instance, context.CancellationToken),
        };
    }

    [Authorize(Roles = Roles.Dispatcher)]
    public override async Task<HoldMissionResponse> HoldMission(HoldMissionRequest request, ServerCallContext context)
    {
        var asked = new ChangeRequest(request.MissionId, request.Note, request.RequestId, context.TokenName());
        return new() { Mission = await coordinator.ChangeAsync(asked, DispatcherActions.Hold) };
    }

    [Authorize(Roles = Roles.Dispatcher)]
    public override async Task<ResumeMissionResponse> ResumeMission(ResumeMissionRequest request, ServerCallContext context)
    {
        var asked = new ChangeRequest(request.MissionId, request.Note, request.RequestId, context.TokenName());
        return new() { Mission = await coordinator.ChangeAsync(asked, DispatcherActions.Resume) };
    }

    [Authorize(Roles = Roles.Dispatcher)]
    public override async Task<CancelMissionResponse> CancelMission(CancelMissionRequest request, ServerCallContext context)
    {
        var asked = new ChangeRequest(request.MissionId, request.Note, request.RequestId, context.TokenName());
        return new() { Mission = await coordinator.ChangeAsync(asked, DispatcherActions.Cancel) };
    }

    [Authorize(Roles = Roles.Dispatcher)]
    public override async Task<SetRosterResponse> SetRoster(SetRosterRequest request, ServerCallContext context)
    {
        var asked = new ChangeRequest(request.MissionId, request.Note, request.RequestId, context.TokenName());
        return new()
        {
            Mission = await coordinator.ChangeAsync(asked, (draft, change) =>
                DispatcherActions.SetRoster(draft, request.Roster, change)
            ),
        };
    }

    [Authorize(Roles = Roles.Dispatcher)]
    public override async Task<ReportLossResponse> ReportLoss(ReportLossRequest request, ServerCallContext context)
    {
        CheckDrone(request.MissionId, request.DroneId);
        var asked = new ChangeRequest(request.MissionId, request.Note, request.RequestId, context.TokenName());
        return new()
        {
            Mission = await coordinator.ChangeAsync(asked, (draft, change) =>
                DroneActions.ReportLoss(draft, request.DroneId, request.Epoch, change)
            ),
        };
    }

    [Authorize(Roles = Roles.Dispatcher)]
    public override async Task<StandDownDroneResponse> StandDownDrone(StandDownDroneRequest request, ServerCallContext context)
    {
        CheckDrone(request.MissionId, request.DroneId);
        var asked = new ChangeRequest(request.MissionId, request.Note, request.RequestId, context.TokenName());
        return new()
        {
            Mission = await coordinator.ChangeAsync(asked, (draft, change) =>
                DroneActions.StandDown(draft, request.DroneId, change)
            ),
        };
    }

    [Authorize(Roles = Roles.Dispatcher)]
    public override async Task<ReinstateDroneResponse> ReinstateDrone(ReinstateDroneRequest request, ServerCallContext context)
    {
        CheckDrone(request.MissionId, request.DroneId);
        var asked = new ChangeRequest(request.MissionId, request.Note, request.RequestId, context.TokenName());
        return new()
        {
            Mission = await coordinator.ChangeAsync(asked, (draft, change) =>
                DroneActions.Reinstate(draft, request.DroneId, change)
            ),
        };
    }

    [Authorize(Roles = Roles.Dispatcher)]
    public override async Task<DeleteMissionResponse> DeleteMission(DeleteMissionRequest request, ServerCallContext context)
    {
        await coordinator.DeleteAsync(request.MissionId);
        return new();
    }

    private static void CheckDrone(string missionId, string droneId) =>
        new RequestCheck().Name("mission_id", missionId).Name("drone_id", droneId).Done();
}
