using Google.Protobuf.WellKnownTypes;
using Rspd.Messages;
using Rspd.V1;

namespace Rspd.Simulation.Tests;

/// <summary>
/// A random mission, put through a minute of faults and dispatchers' changes. It is then left alone, and at last given what it
/// says it waits for, until it ends.
/// </summary>
internal sealed class FaultRun
{
    private static readonly TimeSpan FaultTime = TimeSpan.FromSeconds(60);

    // Longer than a stream takes to be given up and opened again, and than any trip or epoch.
    private static readonly TimeSpan LongestTimeToOverdue = TimeSpan.FromMinutes(6);
    private static readonly TimeSpan QuietTime = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan MendInterval = TimeSpan.FromSeconds(5);

    private readonly World _world;
    private readonly Dispatcher _dispatcher;
    private readonly bool _mayRestore;
    private Committed? _backup;
    private bool _hasFaults = true;

    public FaultRun(int seed, bool hasOrders = false, bool hasCap = false)
    {
        _world = new World(seed);
        var random = _world.Random;
        var instance = new Instance
        {
            LossCost = 5,
            Discount = _world.Chance(0.5) ? 1 : 0.9,
            Fleet = new() { DroneCount = _world.Chance(0.5) ? 1 : random.Next(2, 4), SpareCount = random.Next(3) },
            Budget = _world.Chance(0.5) ? null : new() { DeliveryCount = 3, FlightSeconds = random.Next(4, 12) },
            EpochCount = random.Next(2, 12),
        };
        if (hasCap)
        {
            instance.MaxLossProbability = 0.5 * random.NextDouble();
        }
        else if (instance.Discount < 1 && _world.Chance(0.1))
        {
            instance.InfiniteHorizon = new();
        }

        var schedule = new Schedule
        {
            StartTime = World.Start.AddSeconds(3).ToTimestamp(),
            EpochDuration = new() { Seconds = 10 },
        };
        Run = new SimulatedMission(_world, WithRandomPackages(instance), seed, _world.Chance(0.3) ? schedule : null);
        _dispatcher = new Dispatcher(Run);
        Orderer = hasOrders ? new Orderer(Run) : null;
        _mayRestore = _world.Chance(0.4) && !hasCap;
        Circumstances.HadFleet = instance.Fleet.DroneCount > 1;
    }

    public SimulatedMission Run { get; }

    public Circumstances Circumstances { get; } = new();

    public Orderer? Orderer { get; }

    public void Play()
    {
        Run.Faults.Draw(_world);
        if (Orderer is not null)
        {
            Run.Faults.OrderAbort = 0.2;
            _world.After(TimeSpan.Zero, () => OrderAtRandom(Orderer));
        }

        _world.After(TimeSpan.Zero, InjectFault);
        _world.Run(() => Run.IsOver && !Run.Server.IsDead, FaultTime);

        _hasFaults = false;
        Run.Faults.End();
        foreach (var drone in Run.Drones)
        {
            drone.IsLinkUp = true;
        }

        _world.Note("the faults end");
        RequireProgressOrReason();
        _world.After(TimeSpan.Zero, () => Mend(stuckRounds: 0, lastEventCount: 0));
        Run.Finish();
        while (Run.Mission.State is MissionState.Running or MissionState.Waiting or MissionState.Held)
        {
            // After a restore, drones that had finished are started again.
            Assert.True(_world.Elapsed < TimeSpan.FromHours(1), "The mission does not end.");
            _world.Run(() => false, MendInterval);
            Run.Finish();
        }

        // A wreck has yet to be reported, or a lost mission's orders to fall due.
        _world.Run(() => Run.Orders.TrueForAll(order => order.State.IsFinal()), TimeSpan.FromMinutes(1));
    }

    private void OrderAtRandom(Orderer orderer)
    {
        if (_hasFaults)
        {
            orderer.ActAtRandom();
            _world.After(_world.UpTo(4), () => OrderAtRandom(orderer));
        }
    }

    /// <summary>Left alone, a mission flies, ends, or says what it waits for. While it waits it does not run on by itself.</summary>
    private void RequireProgressOrReason()
    {
        _world.Run(() => Run.IsOver, QuietTime);
        var before = Run.Mission;
        bool HasMoved() => Run.IsOver || Run.Committed.Events.Count > before.EventCount;

        if (_world.Run(HasMoved, QuietTime))
        {
            return;
        }

        var after = Run.Mission;

        // Contact is stored every few seconds, and under a schedule each lease is renewed in each epoch.
        var commitCount = after.Version - before.Version;
        Assert.True(commitCount <= 20 * Run.Drones.Count, $"It commits {commitCount} times as it waits: {Run.Committed.Mission}");

        // A copy may show a trip that has long ended. If its drone was wiped since, only the trip's due time can tell.
        if (Circumstances.WasRestored && after.WaitingReason.Length == 0)
        {
            _world.Run(() => !Run.Mission.Drones.Any(IsOnTimelyTrip), LongestTimeToOverdue);
            after = Run.Mission;
        }

        var hasEnded = after.State is MissionState.Completed or MissionState.Cancelled;
        var isPacedByClock =
            after.Schedule is not null && after.ClosedEpoch > before.ClosedEpoch && after.State == MissionState.Running;
        if (!hasEnded && after.WaitingReason.Length == 0 && !(isPacedByClock && !Oracle.IsADroneIdle(Run)))
        {
            Assert.Fail($"The mission stands still, and does not say why: {Run.Committed.Mission}");
        }
    }

    private bool IsOnTimelyTrip(Drone drone) => drone.DueTime?.ToDateTimeOffset() >= _world.Now;

    private void Mend(int stuckRounds, long lastEventCount)
    {
        const int RoundsToGiveUp = 8;
        var mission = Run.Mission;
        var isStuck = mission.EventCount == lastEventCount && mission.WaitingReason.Length > 0;
        var hasTooFewDrones = mission.State == MissionState.Waiting && Run.Drones.Exists(drone => drone.IsGone);
        var needsAnotherDrone = mission.WaitingReason.Contains("start it under another id");
        var isBeyondMending =
            stuckRounds >= RoundsToGiveUp && (Circumstances.WasRestored || hasTooFewDrones || needsAnotherDrone);
        if (isBeyondMending || !mission.HasEpochCount)
        {
            Circumstances.WasGivenUp = mission.HasEpochCount;
            _dispatcher.Cancel();
        }

        _dispatcher.Mend();
        _world.After(MendInterval, () => Mend(isStuck ? stuckRounds + 1 : 0, mission.EventCount));
    }

    /// <summary>Each has one package without risk, so that every epoch has something to fly.</summary>
    private Instance WithRandomPackages(Instance instance)
    {
        var random = _world.Random;
        instance.Packages.Clear();
        instance.Packages.AddRange(
            "abcd"
                .Where(_ => _world.Chance(0.8))
                .Select(id => new Package
                {
                    Id = $"{id}",
                    Reward = random.Next(1, 30),
                    LegLoss = new() { Outbound = 0.03 * random.NextDouble(), Inbound = 0.03 * random.NextDouble() },
                    RoundTripSeconds = random.Next(1, 5),
                    FirstEpoch = _world.Chance(0.2) ? random.Next(1, 5) : 1,
                })
        );
        instance.Packages.Add(
            new Package
            {
                Id = "safe",
                Reward = 1,
                LegSurvival = 1,
                RoundTripSeconds = 1,
            }
        );
        return instance;
    }

    private void InjectFault()
    {
        if (!_hasFaults)
        {
            return;
        }

        var drone = _world.Pick(Run.Drones);
        switch (_world.Random.Next(100))
        {
            case < 22:
                CutLink(drone);
                break;
            case < 34:
                Crash(drone);
                break;
            case < 42:
                Run.KillServer();
                break;
            case < 58:
                Update();
                break;
            case < 64:
                _dispatcher.Hold();
                _world.After(_world.UpTo(10), _dispatcher.Resume);
                break;
            case 64:
                _dispatcher.Cancel();
                break;
            case < 68:
                Destroy(drone);
                break;
            case < 77:
                ReportFalsely(drone);
                break;
            case < 84:
                _dispatcher.StandDown(drone);
                _world.After(_world.UpTo(30), () => _dispatcher.Reinstate(drone));
                break;
            case < 87:
                Misconfigure(drone);
                break;
            case < 90:
                Wipe(drone);
                break;
            case < 93:
                ReportUnleasedEpoch(drone);
                break;
            default:
                BackUpOrRestore();
                break;
        }

        _world.After(_world.UpTo(7), InjectFault);
    }

    private void CutLink(SimulatedDrone drone)
    {
        drone.IsLinkUp = false;
        _world.Note($"{drone.Id}: link down");
        _world.After(_world.UpTo(30), () => drone.IsLinkUp = true);
    }

    private void Crash(SimulatedDrone drone)
    {
        if (drone.Agent is not null)
        {
            drone.Crash(cutsPower: _world.Chance(0.7));
        }
    }

    private void Destroy(SimulatedDrone drone)
    {
        if (drone.Agent is not null && Run.Committed.Mission!.FindDrone(drone.Id)?.Role == DroneRole.Active)
        {
            _world.Note($"{drone.Id}: destroyed");
            drone.Destroy();
            _world.After(_world.UpTo(20), () => _dispatcher.ReportWreck(drone));
        }
    }

    /// <summary>Most often the drone is out of contact, and flies on.</summary>
    private void ReportFalsely(SimulatedDrone drone)
    {
        if (_world.Chance(0.7))
        {
            CutLink(drone);
        }

        Circumstances.FalselyReported.Add(drone.Id);
        _dispatcher.ReportLoss(drone);
        if (_world.Chance(0.7))
        {
            _world.After(_world.UpTo(20), () => _dispatcher.Reinstate(drone));
        }
    }

    private void Misconfigure(SimulatedDrone drone)
    {
        _world.Note($"{drone.Id}: refuses everything");
        drone.IsMisconfigured = true;
        Circumstances.Misconfigurations++;
    }

    /// <summary>A wiped drone's unsent events are outside the promise, so it has none.</summary>
    private void Wipe(SimulatedDrone drone)
    {
        if (drone.Agent?.State is { Pending.Count: 0, IsLost: false })
        {
            _world.Note($"{drone.Id}: wiped");
            drone.Wipe();
        }
    }

    /// <summary>A faulty client under the drone's id claims a delivery in an epoch that no lease can have reached.</summary>
    private void ReportUnleasedEpoch(SimulatedDrone drone)
    {
        const int BeyondAnyLease = 7;
        var mission = Run.Mission;
        var epoch = Math.Max(mission.Epoch, mission.ClosedEpoch) + BeyondAnyLease;
        if (Circumstances.WasRestored || !drone.IsLinkUp || drone.Agent is null)
        {
            return;
        }

        _world.Note($"{drone.Id}: a faulty client reports epoch {epoch}");
        var connection = new SimulatedConnection(_world, new Faults(), () => true, () => { });
        Run.Server.Accept(connection);
        var trip = new TripEvent { PackageId = "safe" };
        Event[] events =
        [
            new() { EpochStarted = new() },
            new() { Departed = trip },
            new() { Delivered = trip },
            new() { Returned = trip },
        ];
        var hello = new Hello
        {
            MissionId = "m",
            DroneId = drone.Id,
            JournalId = $"faulty-{_world.Elapsed.Ticks}",
        };
        connection.Send(new() { Hello = hello });
        foreach (var (index, entry) in events.Index())
        {
            entry.Sequence = index + 1;
            entry.Epoch = epoch;
            connection.Send(new() { Event = entry });
        }

        connection.Dispose();
    }

    private void BackUpOrRestore()
    {
        // A restore excuses a run from several promises, so most runs have none.
        if (!_mayRestore)
        {
            return;
        }

        if (_backup is null)
        {
            _backup = Run.Committed.Copy();
            _world.Note("backed up");
            _world.After(_world.UpTo(40), BackUpOrRestore);
        }
        else if (_hasFaults && !Circumstances.WasRestored)
        {
            Circumstances.WasRestored = true;
            Circumstances.WasRestoredByHand = _world.Chance(0.5);
            Run.Restore(_backup, isMarked: !Circumstances.WasRestoredByHand);
        }
    }

    private void Update()
    {
        var instance = WithRandomPackages(Run.Committed.Instances[Run.Mission.Revision].Clone());
        if (_world.Chance(0.4))
        {
            instance.Fleet.DroneCount = _world.Random.Next(1, Math.Min(3, Run.Drones.Count) + 1);
            instance.Fleet.SpareCount = _world.Random.Next(Run.Drones.Count - instance.Fleet.DroneCount + 1);
            Circumstances.HadFleet |= instance.Fleet.DroneCount > 1;
        }

        if (instance.HasEpochCount)
        {
            instance.EpochCount = Math.Max(1, instance.EpochCount + _world.Random.Next(-2, 3));
        }

        if (instance.HasMaxLossProbability && _world.Chance(0.3))
        {
            instance.MaxLossProbability = 0.5 * _world.Random.NextDouble();
        }

        Circumstances.WasUpdated = true;
        _dispatcher.Update(instance);
    }
}
