using Grpc.Core;
using Microsoft.AspNetCore.Authorization;
using Rspd.Api;
using Rspd.Geography;
using Rspd.Missions;
using Rspd.Missions.Standings;
using Rspd.Server.Access;
using Rspd.V1;

namespace Rspd.Server.Missions;

/// <summary>Before any of these runs, <see cref="MissionScope"/> has held a token to its one mission, if it has one.</summary>
internal sealed class MissionEndpoint(
    MissionCoordinator coordinator,
    MissionPlanning planning,
    MissionStandings standings,
    MissionLists lists,
    MissionReviews reviews,
    MissionFeed feed,
    RevisionCache revisions,
    ISolvers solvers
) : MissionService.MissionServiceBase
{
    [Authorize(Roles = Roles.Dispatcher)]
    public override async Task<CreateMissionResponse> CreateMission(CreateMissionRequest request, ServerCallContext context)
    {
        var mission = await standings.ViewAsync(await planning.CreateAsync(request, context.CancellationToken));
        var instance = request.Instance ?? request.Scenario.Instance;
        if (request.Scenario?.Geography?.Terrain is null && RouteWarnings.KnowsNoGround(instance))
        {
            mission.Warnings.Add(RouteWarnings.NoGround);
        }

        return new() { Mission = mission };
    }

    [Authorize(Roles = Roles.Viewing)]
    public override async Task<GetMissionResponse> GetMission(GetMissionRequest request, ServerCallContext context)
    {
        var mission = await coordinator.GetAsync(request.MissionId, context.CancellationToken);
        return new()
        {
            Mission = await standings.ViewAsync(mission),
            Instance = request.IncludeInstance ? await revisions.ReadInstanceAsync(mission.Id, mission.Terms.Revision) : null,
            Scenario = request.IncludeScenario ? await revisions.ReadScenarioAsync(mission, context.CancellationToken) : null,
        };
    }

    [Authorize(Roles = Roles.Viewing)]
    public override async Task<GetEpochPlanResponse> GetEpochPlan(GetEpochPlanRequest request, ServerCallContext context)
    {
        var (mission, standing) = await standings.ReadAsync(request.MissionId, context.CancellationToken);
        return new() { Mission = mission, Plan = standing.ToEpochPlan() };
    }

    [Authorize(Roles = Roles.Viewing)]
    public override async Task<ExplainMissionResponse> ExplainMission(ExplainMissionRequest request, ServerCallContext context)
    {
        var (_, standing) = await standings.ReadAsync(request.MissionId, context.CancellationToken);
        if (standing.RefuseToExplain() is { } refusal)
        {
            throw refusal.ToException();
        }

        return await solvers.RunAsync(() => standing.Explain(request, context.CancellationToken), context.CancellationToken);
    }

    [Authorize(Roles = Roles.Viewing)]
    public override Task<ReviewMissionsResponse> ReviewMissions(ReviewMissionsRequest request, ServerCallContext context) =>
        reviews.ReviewAsync(request, context.CancellationToken);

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
        var updated = await planning.UpdateAsync(asked, request.Etag, request.Instance, context.CancellationToken);
        return new() { Mission = await standings.ViewAsync(updated.Mission), Difference = updated.Planned?.Difference };
    }

    [Authorize(Roles = Roles.Dispatcher)]
    public override async Task<ReviseMissionResponse> ReviseMission(ReviseMissionRequest request, ServerCallContext context)
    {
        var asked = new ChangeRequest(request.MissionId, request.Note, request.RequestId, context.TokenName());
        var (mission, planned) = await planning.ReviseAsync(asked, request, context.CancellationToken);
        return new()
        {
            Mission =
                request.ValidateOnly && planned is not null
                    ? await standings.ViewAsync(mission, planned.Revision, context.CancellationToken)
                    : await standings.ViewAsync(mission),
            Difference = planned?.Difference,
        };
    }

    [Authorize(Roles = Roles.Dispatcher)]
    public override async Task<HoldMissionResponse> HoldMission(HoldMissionRequest request, ServerCallContext context)
    {
        var asked = new ChangeRequest(request.MissionId, request.Note, request.RequestId, context.TokenName());
        return new() { Mission = await ChangeAsync(asked, DispatcherActions.Hold) };
    }

    [Authorize(Roles = Roles.Dispatcher)]
    public override async Task<ResumeMissionResponse> ResumeMission(ResumeMissionRequest request, ServerCallContext context)
    {
        var asked = new ChangeRequest(request.MissionId, request.Note, request.RequestId, context.TokenName());
        return new() { Mission = await ChangeAsync(asked, DispatcherActions.Resume) };
    }

    [Authorize(Roles = Roles.Dispatcher)]
    public override async Task<CancelMissionResponse> CancelMission(CancelMissionRequest request, ServerCallContext context)
    {
        var asked = new ChangeRequest(request.MissionId, request.Note, request.RequestId, context.TokenName());
        return new() { Mission = await ChangeAsync(asked, DispatcherActions.Cancel) };
    }

    [Authorize(Roles = Roles.Dispatcher)]
    public override async Task<SetRosterResponse> SetRoster(SetRosterRequest request, ServerCallContext context)
    {
        var asked = new ChangeRequest(request.MissionId, request.Note, request.RequestId, context.TokenName());
        return new()
        {
            Mission = await ChangeAsync(asked, (draft, change) => DispatcherActions.SetRoster(draft, request.Roster, change)),
        };
    }

    [Authorize(Roles = Roles.Dispatcher)]
    public override async Task<ReportLossResponse> ReportLoss(ReportLossRequest request, ServerCallContext context)
    {
        CheckDrone(request.MissionId, request.DroneId);
        var asked = new ChangeRequest(request.MissionId, request.Note, request.RequestId, context.TokenName());
        return new()
        {
            Mission = await ChangeAsync(asked, (draft, change) =>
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
            Mission = await ChangeAsync(asked, (draft, change) => DroneActions.StandDown(draft, request.DroneId, change)),
        };
    }

    [Authorize(Roles = Roles.Dispatcher)]
    public override async Task<ReinstateDroneResponse> ReinstateDrone(ReinstateDroneRequest request, ServerCallContext context)
    {
        CheckDrone(request.MissionId, request.DroneId);
        var asked = new ChangeRequest(request.MissionId, request.Note, request.RequestId, context.TokenName());
        return new()
        {
            Mission = await ChangeAsync(asked, (draft, change) => DroneActions.Reinstate(draft, request.DroneId, change)),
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

    private async Task<Mission> ChangeAsync(ChangeRequest request, Func<Draft, MissionChange, Refusal?> action) =>
        await standings.ViewAtOnceAsync(await coordinator.ChangeAsync(request, action));
}
