using Google.Protobuf.WellKnownTypes;
using Rspd.Api;
using Rspd.Messages;
using Rspd.Missions.Stored;
using Rspd.V1;
using Kind = Rspd.V1.Event.KindOneofCase;

namespace Rspd.Missions.Orders;

/// <summary>
/// What placing and cancelling do. Each rule returns its refusal, or null if it applied, and needs the ledger's entries for the
/// orders that it names.
/// </summary>
public static class OrderActions
{
    /// <summary>Every commit of a mission rewrites its open orders.</summary>
    public const int MaxOpenOrders = 500;

    // One clinic's mistake must not shut the others out.
    private const int MaxOpenOrdersOfAnOrderer = 100;

    /// <summary>Adds those of the orders that are new: all of them, or none.</summary>
    /// <param name="draft">The mission.</param>
    /// <param name="requests">As the revision in force has assessed them, unless the mission has ended.</param>
    /// <param name="caller">Who asks.</param>
    public static Refusal? Place(Draft draft, IReadOnlyList<OrderRequest> requests, Caller caller)
    {
        if (!draft.Mission.Exists)
        {
            return Refusal.NoSuchMission(draft.Mission.Id);
        }

        Progress.FollowClock(draft.Mission, draft.Now);
        if (
            requests.Select(request => RefuseIfTaken(draft, request, caller)).FirstOrDefault(refusal => refusal is not null) is
            { } taken
        )
        {
            return taken;
        }

        var fresh = requests.Where(request => draft.FindOrder(request.Asked.Id) is null).ToList();
        if (fresh.Count > 0 && (RefuseToAdd(draft, fresh) ?? RefuseIfFull(draft.Mission, fresh.Count, caller)) is { } refusal)
        {
            return refusal;
        }

        foreach (var request in fresh)
        {
            Add(draft, request, caller);
        }

        Progress.Settle(draft);
        return null;
    }

    /// <summary>Withdraws an order. It is cancelled as soon as no drone has it, which may be at once.</summary>
    public static Refusal? Cancel(Draft draft, string orderId, string note, Caller caller)
    {
        var mission = draft.Mission;
        if (!mission.Exists)
        {
            return Refusal.NoSuchMission(mission.Id);
        }

        Progress.FollowClock(mission, draft.Now);
        if (draft.FindOrder(orderId) is not { } order)
        {
            return Refusal.NoSuchOrder(mission.Id, orderId);
        }

        if (caller.RefuseUnlessSees(order) is { } unseen)
        {
            return unseen;
        }

        if (order is { FinalState: OrderState.Delivered or OrderState.Missed })
        {
            return Refusal.NotAllowed($"Order \"{orderId}\" is {order.FinalState.InWords()}, and can no longer be cancelled.");
        }

        if (order is { HasEnded: false, CancelRequested: false })
        {
            order.CancelRequested = true;
            order.CancelNote = note;
            Assignments.Reopen(mission, order);
            Log(draft, Kind.OrderWithdrawn, orderId, note, caller);
        }

        Progress.Settle(draft);
        return null;
    }

    private static Refusal? RefuseIfTaken(Draft draft, OrderRequest request, Caller caller)
    {
        if (draft.FindOrder(request.Asked.Id) is not { } known)
        {
            return null;
        }

        var differences = string.Join(" and ", request.DifferencesFrom(known));
        var which = caller.Sees(known) ? $"with another {differences}" : "placed with another token";
        return caller.Sees(known) && differences.Length == 0
            ? null
            : new Refusal(
                RefusalKind.Taken,
                $"There is already an order \"{known.Id}\", {which}. An order cannot be changed, nor its id used again: choose another id."
            );
    }

    private static Refusal? RefuseToAdd(Draft draft, List<OrderRequest> fresh)
    {
        var mission = draft.Mission;
        if (!mission.CanFly)
        {
            var how =
                mission.IsFinal || mission.State == MissionState.Lost
                    ? $"is {mission.State.InWords()}"
                    : "has flown its last epoch";
            return Refusal.NotAllowed($"Mission \"{mission.Id}\" {how}, and takes no more orders.");
        }

        var check = new RequestCheck();
        foreach (var request in fresh)
        {
            var asked = request.Asked;
            check.That(!request.HasIdOfSite, $"{request.Path}.id", $"is \"{asked.Id}\", which is a site's id; choose another");
            check.That(
                request.DestinationProblem.Length == 0,
                asked.Location is null ? $"{request.Path}.site" : $"{request.Path}.location",
                asked.Location is null ? $"\"{asked.Site}\" {request.DestinationProblem}" : request.DestinationProblem
            );
            CheckDeadline(draft, request, check);
        }

        return Refusal.From(check);
    }

    private static Refusal? RefuseIfFull(MissionRecord mission, int freshCount, Caller caller)
    {
        Refusal? RefuseBeyond(int limit, string whose, int openCount) =>
            openCount + freshCount <= limit
                ? null
                : new Refusal(
                    RefusalKind.Full,
                    $"{whose} has {Words.Counted(openCount, "open order")}, and {freshCount} more would pass the limit of {limit}. "
                        + "Wait until some have ended, or cancel some."
                );

        var open = mission.Orders.Where(order => !order.HasEnded).ToList();
        var ownRefusal = caller.SeesOnlyOwn
            ? RefuseBeyond(MaxOpenOrdersOfAnOrderer, "This token", open.Count(caller.Sees))
            : null;
        return ownRefusal ?? RefuseBeyond(MaxOpenOrders, $"Mission \"{mission.Id}\"", open.Count);
    }

    private static void CheckDeadline(Draft draft, OrderRequest request, RequestCheck check)
    {
        var mission = draft.Mission;
        var asked = request.Asked;
        if (asked.HasDueEpoch)
        {
            var field = $"{request.Path}.due_epoch";
            check
                .That(
                    asked.DueEpoch >= mission.CurrentEpoch,
                    field,
                    $"is {asked.DueEpoch}, which is past; the mission is in epoch {mission.CurrentEpoch}"
                )
                .That(
                    asked.DueEpoch <= mission.LastEpoch,
                    field,
                    $"is {asked.DueEpoch}, and the mission's last epoch is {mission.LastEpoch}"
                );
        }

        if (asked.DueTime?.ToDateTimeOffset() is { } time)
        {
            var field = $"{request.Path}.due_time";
            var start = mission.Schedule?.StartTime.ToDateTimeOffset();
            var problem = time switch
            {
                _ when start is null => "needs a mission with a schedule; give an epoch",
                _ when time <= draft.Now => $"is {time:u}, which is past; it is now {draft.Now:u}",
                _ when time <= start => $"is {time:u}, and the mission starts only at {start:u}",
                _ => "",
            };
            check.That(problem.Length == 0, field, problem);
        }
    }

    private static void Add(Draft draft, OrderRequest request, Caller caller)
    {
        var mission = draft.Mission;
        var asked = request.Asked;
        var lastEpoch = asked switch
        {
            { HasDueEpoch: true } => asked.DueEpoch,
            { DueTime: { } time } => mission.Schedule.EpochAt(time.ToDateTimeOffset().AddTicks(-1)),
            _ => mission.CurrentEpoch,
        };
        mission.Orders.Add(
            new OrderRecord
            {
                Asked = asked,
                SiteId = request.SiteId,
                LastEpoch = lastEpoch,
                TokenName = caller.TokenName,
                CreateTime = Timestamp.FromDateTimeOffset(draft.Now),
            }
        );
        mission.OrderCount++;
        mission.OrderChangeCount++;
        Log(draft, Kind.OrderPlaced, asked.Id, asked.Note, caller);
    }

    private static void Log(Draft draft, Kind kind, string orderId, string note, Caller caller)
    {
        var change = new MissionChange
        {
            OrderId = orderId,
            Note = note,
            TokenName = caller.TokenName,
        };
        draft.LogChange(kind, change, epoch: draft.Mission.CurrentEpoch);
    }
}
