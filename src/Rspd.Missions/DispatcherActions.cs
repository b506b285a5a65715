using Google.Protobuf.WellKnownTypes;
using Rspd.Api;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Missions;

/// <summary>What a dispatcher's request does to a mission. Each rule returns its refusal, or null if it applied.</summary>
public static class DispatcherActions
{
    private const int RequestsRemembered = 32;
    private const int UidLettersInEtag = 8;

    public static Refusal? Create(Draft draft, CreateMissionRequest request, string uid, Revision revision)
    {
        var mission = draft.Mission;
        if (draft.Exists)
        {
            var isRetry = request.RequestId.Length > 0 && mission.RequestIds.FirstOrDefault() == request.RequestId;
            return isRetry
                ? null
                : new Refusal(RefusalKind.Taken, $"There is already a mission \"{mission.Id}\". Choose another id.");
        }

        mission.Uid = uid;
        mission.Reward = 0;
        mission.CreateTime = Timestamp.FromDateTimeOffset(draft.Now);
        if (request.Schedule is { } schedule)
        {
            mission.Schedule = new Schedule
            {
                StartTime = schedule.StartTime ?? mission.CreateTime,
                EpochDuration = schedule.EpochDuration,
            };
        }

        mission.RequestIds.Add(request.RequestId);
        Adopt(draft, revision);
        return null;
    }

    /// <summary>Applies an action and what follows from it, unless a request with that id has been applied before.</summary>
    public static Refusal? ApplyOnce(Draft draft, string requestId, Revision revision, Func<Draft, Refusal?> action)
    {
        // The first id is the creation's, and stays.
        var requestIds = draft.Mission.RequestIds;
        if (requestId.Length > 0)
        {
            if (requestIds.Skip(1).Contains(requestId))
            {
                return null;
            }

            requestIds.Add(requestId);
            if (requestIds.Count > 1 + RequestsRemembered)
            {
                requestIds.RemoveAt(1);
            }
        }

        if (action(draft) is { } refusal)
        {
            return refusal;
        }

        Progress.Settle(draft, revision);
        return null;
    }

    public static Refusal? Update(Draft draft, UpdateMissionRequest request, Revision revision)
    {
        var mission = draft.Mission;
        if (RefuseIfEnded(draft) is { } ended)
        {
            return ended;
        }

        if (request.Etag != mission.Etag || revision.Number != mission.Revision + 1)
        {
            return new Refusal(
                RefusalKind.Stale,
                $"The etag is stale: mission \"{mission.Id}\" is at revision {mission.Revision}. Read it again, and then update it."
            );
        }

        var fleet = revision.Plan.Instance.Fleet;
        var losses = Words.Counted(mission.LossCount, "loss", "losses");
        var check = new RequestCheck()
            .That(
                revision.LastEpoch >= mission.Epoch,
                "epoch_count",
                $"is {revision.LastEpoch}; it must be at least {mission.Epoch}, the epoch that the mission has reached"
            )
            .That(
                fleet.Airframes > mission.LossCount,
                "fleet.spare_count",
                $"is {fleet.SpareCount}; it counts from the mission's start, and must leave an airframe after {losses}"
            );
        if (Refusal.From(check) is { } invalid)
        {
            return invalid;
        }

        Adopt(draft, revision);
        draft.LogAction(new Event { Updated = new() { Note = request.Note } });
        return null;
    }

    public static Refusal? Hold(Draft draft, string note)
    {
        if (RefuseIfEnded(draft) is { } ended)
        {
            return ended;
        }

        if (draft.Mission.Held)
        {
            return Refusal.NotAllowed($"Mission \"{draft.Mission.Id}\" is already on hold.");
        }

        draft.Mission.Held = true;
        draft.LogAction(new Event { Held = new() { Note = note } });
        return null;
    }

    public static Refusal? Resume(Draft draft, string note)
    {
        if (RefuseIfEnded(draft) is { } ended)
        {
            return ended;
        }

        if (!draft.Mission.Held)
        {
            return Refusal.NotAllowed($"Mission \"{draft.Mission.Id}\" is not on hold.");
        }

        draft.Mission.Held = false;
        draft.LogAction(new Event { Resumed = new() { Note = note } });
        return null;
    }

    public static Refusal? Cancel(Draft draft, string note)
    {
        if (RefuseIfEnded(draft) is { } ended)
        {
            return ended;
        }

        draft.Mission.State = MissionState.Cancelled;
        draft.LogAction(new Event { Cancelled = new() { Note = note } });
        return null;
    }

    public static Refusal? ReportLoss(Draft draft, ReportLossRequest request, Revision revision)
    {
        if (draft.Mission.FindDrone(request.DroneId) is not { } drone)
        {
            return Refusal.NoSuchDrone(draft.Mission.Id, request.DroneId);
        }

        if (drone.Role != DroneRole.Active)
        {
            return Refusal.NotAllowed($"Drone \"{drone.Id}\" is not active: its role is {drone.Role.InWords()}.");
        }

        var heardIn = Math.Max(drone.Place.Epoch, drone.FirstEpoch - 1);
        var epoch = request.Epoch == 0 ? heardIn : request.Epoch;
        var check = new RequestCheck().Range("epoch", epoch, heardIn, Math.Max(heardIn, revision.LastEpoch));
        if (Refusal.From(check) is { } invalid)
        {
            return invalid;
        }

        Roster.Lose(draft.Mission, drone, DroneRole.ReportedLost, epoch, revision);
        draft.LogAction(
            new Event
            {
                DroneId = drone.Id,
                Epoch = epoch,
                LossReported = new() { Note = request.Note },
            }
        );
        return null;
    }

    public static Refusal? Reinstate(Draft draft, ReinstateDroneRequest request)
    {
        var mission = draft.Mission;
        if (mission.FindDrone(request.DroneId) is not { } drone)
        {
            return Refusal.NoSuchDrone(mission.Id, request.DroneId);
        }

        if (drone.Role != DroneRole.ReportedLost)
        {
            return Refusal.NotAllowed($"Drone \"{drone.Id}\" was not reported lost: its role is {drone.Role.InWords()}.");
        }

        mission.Reward += drone.LossCharge;
        mission.LossCount--;
        if (mission.DroneCount > 1 && !drone.HasLastEpoch)
        {
            // The rest of a fleet has shared out its later epochs, so it starts afresh.
            drone.LastEpoch = drone.LossEpoch;
        }

        drone.Role = drone.HasLastEpoch ? DroneRole.Spare : DroneRole.Active;
        drone.LossCharge = 0;
        drone.LossEpoch = 0;
        drone.DueTime = drone.Place.Trip is { } trip ? Timetable.DueTime(trip.Package, draft.Now) : null;
        if (mission.State == MissionState.Completed && drone.Role == DroneRole.Active)
        {
            mission.State = MissionState.Running;
        }

        draft.LogAction(
            new Event
            {
                DroneId = drone.Id,
                Reinstated = new() { Note = request.Note },
            }
        );
        return null;
    }

    private static Refusal? RefuseIfEnded(Draft draft)
    {
        var seen = draft.Mission.AsOf(draft.Now);
        return seen.IsFinal()
            ? Refusal.NotAllowed($"Mission \"{seen.Id}\" is {seen.State.InWords()}, and can no longer change.")
            : null;
    }

    private static void Adopt(Draft draft, Revision revision)
    {
        var mission = draft.Mission;
        var instance = revision.Plan.Instance;
        draft.NewInstance = revision.Instance;
        mission.Revision = revision.Number;
        mission.Etag = $"{mission.Uid[..UidLettersInEtag]}-{revision.Number}";
        mission.AirframeCount = instance.Fleet.Airframes;
        mission.DroneCount = instance.Fleet.DroneCount;
        mission.With(Mission.EpochCountFieldNumber, instance.Horizon.EpochCount);

        var remaining = new RemainingPlan(mission, revision, draft.Now);
        mission.With(Mission.ExpectedRewardFieldNumber, mission.Reward + remaining.Value());
        mission.UpdateState();
    }
}
