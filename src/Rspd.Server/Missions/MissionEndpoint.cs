using Grpc.Core;
using Microsoft.AspNetCore.Authorization;
using Rspd.Api;
using Rspd.Messages;
using Rspd.Missions;
using Rspd.Server.Access;
using Rspd.Server.Storage;
using Rspd.V1;

namespace Rspd.Server.Missions;

internal sealed class MissionEndpoint(MissionCoordinator coordinator, MissionFeed feed, IMissionStore store)
    : MissionService.MissionServiceBase
{
    private const int DefaultPageSize = 100;
    private const int MaxPageSize = 1000;
    private const string NotAToken = "is not a next_page_token of this call";

    [Authorize(Roles = Roles.Dispatcher)]
    public override async Task<CreateMissionResponse> CreateMission(CreateMissionRequest request, ServerCallContext context) =>
        new() { Mission = await coordinator.CreateAsync(request, context.CancellationToken) };

    [Authorize(Roles = Roles.Viewing)]
    public override async Task<GetMissionResponse> GetMission(GetMissionRequest request, ServerCallContext context)
    {
        var mission = await coordinator.GetAsync(request.MissionId, context.CancellationToken);
        return new()
        {
            Mission = mission.AsOf(coordinator.Clock.GetUtcNow()),
            Instance = request.IncludeInstance
                ? await store.ReadInstanceAsync(mission.Id, mission.Revision, context.CancellationToken)
                : null,
        };
    }

    [Authorize(Roles = Roles.Viewing)]
    public override async Task<ListMissionsResponse> ListMissions(ListMissionsRequest request, ServerCallContext context)
    {
        var size = PageSize(request.PageSize, request.PageToken.Length == 0 || Names.IsValid(request.PageToken));
        var stored = await store.ListAsync(request.PageToken, size + 1, context.CancellationToken);
        var page = Page.Fill(stored.Select(mission => mission.AsOf(coordinator.Clock.GetUtcNow())), size);
        return new() { Missions = { page.Items }, NextPageToken = page.HasMore ? page.Items[^1].Id : "" };
    }

    [Authorize(Roles = Roles.Viewing)]
    public override async Task<ListEventsResponse> ListEvents(ListEventsRequest request, ServerCallContext context)
    {
        var size = PageSize(request.PageSize, long.TryParse(request.PageToken, out var after) || request.PageToken.Length == 0);
        var mission = await coordinator.GetAsync(request.MissionId, context.CancellationToken);
        var stored = await store.ReadEventsAsync(mission.Id, after, size + 1, context.CancellationToken);
        var page = Page.Fill(stored, size);
        return new() { Events = { page.Items }, NextPageToken = page.HasMore ? $"{page.Items[^1].Position}" : "" };
    }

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
    public override async Task<UpdateMissionResponse> UpdateMission(UpdateMissionRequest request, ServerCallContext context) =>
        new() { Mission = await coordinator.UpdateAsync(request, context.CancellationToken) };

    [Authorize(Roles = Roles.Dispatcher)]
    public override async Task<HoldMissionResponse> HoldMission(HoldMissionRequest request, ServerCallContext context) =>
        new()
        {
            Mission = await coordinator.ActAsync(
                request.MissionId,
                request.Note,
                request.RequestId,
                (draft, _) => DispatcherActions.Hold(draft, request.Note),
                context.CancellationToken
            ),
        };

    [Authorize(Roles = Roles.Dispatcher)]
    public override async Task<ResumeMissionResponse> ResumeMission(ResumeMissionRequest request, ServerCallContext context) =>
        new()
        {
            Mission = await coordinator.ActAsync(
                request.MissionId,
                request.Note,
                request.RequestId,
                (draft, _) => DispatcherActions.Resume(draft, request.Note),
                context.CancellationToken
            ),
        };

    [Authorize(Roles = Roles.Dispatcher)]
    public override async Task<CancelMissionResponse> CancelMission(CancelMissionRequest request, ServerCallContext context) =>
        new()
        {
            Mission = await coordinator.ActAsync(
                request.MissionId,
                request.Note,
                request.RequestId,
                (draft, _) => DispatcherActions.Cancel(draft, request.Note),
                context.CancellationToken
            ),
        };

    [Authorize(Roles = Roles.Dispatcher)]
    public override async Task<ReportLossResponse> ReportLoss(ReportLossRequest request, ServerCallContext context)
    {
        new RequestCheck().Name("mission_id", request.MissionId).Name("drone_id", request.DroneId).Done();
        return new()
        {
            Mission = await coordinator.ActAsync(
                request.MissionId,
                request.Note,
                request.RequestId,
                (draft, revision) => DispatcherActions.ReportLoss(draft, request, revision),
                context.CancellationToken
            ),
        };
    }

    [Authorize(Roles = Roles.Dispatcher)]
    public override async Task<ReinstateDroneResponse> ReinstateDrone(ReinstateDroneRequest request, ServerCallContext context)
    {
        new RequestCheck().Name("mission_id", request.MissionId).Name("drone_id", request.DroneId).Done();
        return new()
        {
            Mission = await coordinator.ActAsync(
                request.MissionId,
                request.Note,
                request.RequestId,
                (draft, _) => DispatcherActions.Reinstate(draft, request),
                context.CancellationToken
            ),
        };
    }

    private static int PageSize(int asked, bool isTokenValid)
    {
        new RequestCheck().Range("page_size", asked, 0).That(isTokenValid, "page_token", NotAToken).Done();
        return asked == 0 ? DefaultPageSize : Math.Min(asked, MaxPageSize);
    }
}
