using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Rspd.Api;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>What a dispatcher's request does to a mission.</summary>
public static class DispatcherActions
{
    private const int RequestsRemembered = 32;

    public static void Create(Draft draft, CreateMissionRequest request, string uid, Revision revision)
    {
        var mission = draft.Mission;
        if (draft.Exists)
        {
            if (request.RequestId.Length == 0 || mission.RequestIds.FirstOrDefault() != request.RequestId)
            {
                throw Refusal.Of(StatusCode.AlreadyExists, $"There is already a mission \"{mission.Id}\". Choose another id.");
            }

            return;
        }

        (mission.Uid, mission.Reward, mission.CreateTime) = (uid, 0, Timestamp.FromDateTimeOffset(draft.Now));
        mission.Schedule = request.Schedule is { } schedule
            ? new Schedule { StartTime = schedule.StartTime ?? mission.CreateTime, EpochDuration = schedule.EpochDuration }
            : null;
        mission.RequestIds.Add(request.RequestId);
        Adopt(draft, revision);
    }

    /// <summary>
    /// Notes a request's id, and says whether the request is new. The first entry is the creation's, and stays.
    /// </summary>
    public static bool IsNew(Mission mission, string requestId)
    {
        if (requestId.Length == 0)
        {
            return true;
        }

        if (mission.RequestIds.Skip(1).Contains(requestId))
        {
            return false;
        }

        mission.RequestIds.Add(requestId);
        if (mission.RequestIds.Count > 1 + RequestsRemembered)
        {
            mission.RequestIds.RemoveAt(1);
        }

        return true;
    }

    public static void Update(Draft draft, UpdateMissionRequest request, Revision revision)
    {
        var mission = Open(draft);
        if (request.Etag != mission.Etag || revision.Number != mission.Revision + 1)
        {
            throw Refusal.Of(
                StatusCode.Aborted,
                $"The etag is stale: mission \"{mission.Id}\" is at revision {mission.Revision}. Read it again, and then update it."
            );
        }

        var fleet = revision.Plan.Instance.Fleet;
        new RequestCheck()
            .That(
                revision.LastEpoch >= mission.Epoch,
                "epoch_count",
                $"is {revision.LastEpoch}; it must be at least {mission.Epoch}, the epoch that the mission has reached"
            )
            .That(
                fleet.Airframes > mission.LossCount,
                "fleet.spare_count",
                $"is {fleet.SpareCount}; it counts from the mission's start, and must leave an airframe after {Words.Counted(mission.LossCount, "loss", "losses")}"
            )
            .Done();
        Adopt(draft, revision);
        draft.LogAction(new Event { Updated = new() { Note = request.Note } });
    }

    public static void Hold(Draft draft, string note)
    {
        Refusal.Unless(!Open(draft).Held, $"Mission \"{draft.Mission.Id}\" is already on hold.");
        draft.Mission.Held = true;
        draft.LogAction(new Event { Held = new() { Note = note } });
    }

    public static void Resume(Draft draft, string note)
    {
        Refusal.Unless(Open(draft).Held, $"Mission \"{draft.Mission.Id}\" is not on hold.");
        draft.Mission.Held = false;
        draft.LogAction(new Event { Resumed = new() { Note = note } });
    }

    public static void Cancel(Draft draft, string note)
    {
        Open(draft).State = MissionState.Cancelled;
        draft.LogAction(new Event { Cancelled = new() { Note = note } });
    }

    public static void ReportLoss(Draft draft, ReportLossRequest request, Revision revision)
    {
        var drone = draft.Mission.Drone(request.DroneId);
        Refusal.Unless(
            drone.Role == DroneRole.Active,
            $"Drone \"{drone.Id}\" is not active: its role is {drone.Role.InWords()}."
        );
        var heardIn = Math.Max(drone.Place.Epoch, drone.FirstEpoch - 1);
        var epoch = request.Epoch == 0 ? heardIn : request.Epoch;
        new RequestCheck().Range("epoch", epoch, heardIn, Math.Max(heardIn, revision.LastEpoch)).Done();
        Roster.Lose(draft.Mission, drone, DroneRole.ReportedLost, epoch, revision);
        draft.LogAction(
            new Event
            {
                DroneId = drone.Id,
                Epoch = epoch,
                LossReported = new() { Note = request.Note },
            }
        );
    }

    public static void Reinstate(Draft draft, ReinstateDroneRequest request)
    {
        var (mission, drone) = (draft.Mission, draft.Mission.Drone(request.DroneId));
        Refusal.Unless(
            drone.Role == DroneRole.ReportedLost,
            $"Drone \"{drone.Id}\" was not reported lost: its role is {drone.Role.InWords()}."
        );
        mission.Reward += drone.LossCharge;
        mission.LossCount--;
        if (mission.DroneCount > 1 && !drone.HasLastEpoch)
        {
            // The rest of a fleet has shared out its later epochs, so it starts afresh.
            drone.LastEpoch = drone.LossEpoch;
        }

        (drone.Role, drone.LossCharge, drone.LossEpoch) = (drone.HasLastEpoch ? DroneRole.Spare : DroneRole.Active, 0, 0);
        mission.State =
            mission.State == MissionState.Completed && drone.Role == DroneRole.Active ? MissionState.Running : mission.State;
        drone.DueTime = drone.Place.Trip is { } trip ? Timetable.DueTime(trip.Package, draft.Now) : null;
        draft.LogAction(
            new Event
            {
                DroneId = drone.Id,
                Reinstated = new() { Note = request.Note },
            }
        );
    }

    private static Mission Open(Draft draft)
    {
        var seen = draft.Mission.AsOf(draft.Now);
        Refusal.Unless(!seen.IsFinal(), $"Mission \"{seen.Id}\" is {seen.State.InWords()}, and can no longer change.");
        return draft.Mission;
    }

    private static void Adopt(Draft draft, Revision revision)
    {
        var mission = draft.Mission;
        draft.NewInstance = revision.Instance;
        (mission.Revision, mission.Etag) = (revision.Number, $"{mission.Uid[..8]}-{revision.Number}");
        (mission.AirframeCount, mission.DroneCount) = (
            revision.Plan.Instance.Fleet.Airframes,
            revision.Plan.Instance.Fleet.DroneCount
        );
        mission
            .With(Mission.EpochCountFieldNumber, revision.Plan.Instance.Horizon.EpochCount)
            .With(
                Mission.ExpectedRewardFieldNumber,
                mission.Reward + new RemainingPlan(mission, revision, draft.Now).ValueAhead()
            )
            .Restate();
    }
}
