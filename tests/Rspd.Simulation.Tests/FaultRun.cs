using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Rspd.Messages;
using Rspd.Missions;
using Rspd.Planning;
using Rspd.V1;
using Instance = Rspd.V1.Instance;

namespace Rspd.Simulation.Tests;

/// <summary>A random mission, put through a minute of faults and dispatchers' changes, and then left to finish.</summary>
internal sealed class FaultRun : IDisposable
{
    private readonly World _world;
    private bool _hasFaults = true;

    public FaultRun(int seed)
    {
        _world = new World(seed);
        var instance = new Instance
        {
            LossCost = 5,
            EpochCount = _world.Random.Next(2, 12),
            Discount = _world.Chance(0.5) ? 1 : 0.9,
            Fleet = new() { DroneCount = _world.Chance(0.5) ? 1 : _world.Random.Next(2, 4), SpareCount = _world.Random.Next(3) },
            Budget = _world.Chance(0.5) ? null : new() { DeliveryCount = 3, FlightSeconds = _world.Random.Next(4, 12) },
        };
        var schedule = _world.Chance(0.3)
            ? new Schedule
            {
                StartTime = World.Start.AddSeconds(3).ToTimestamp(),
                EpochDuration = new() { Seconds = 10 },
            }
            : null;
        Run = new SimulatedMission(_world, WithRandomPackages(instance), seed, schedule);
    }

    public SimulatedMission Run { get; }

    /// <summary>
    /// Whether a dispatcher gave up on a drone that was still flying, which the promise against double flights excludes.
    /// </summary>
    public bool HadFalseReport { get; private set; }

    public void Play()
    {
        Run.Faults.Draw(_world);
        _world.After(TimeSpan.Zero, InjectFault);
        _world.Run(() => Run.IsOver, TimeSpan.FromSeconds(60));

        _hasFaults = false;
        Run.Faults.End();
        Run.Drones.ForEach(drone => drone.IsLinkUp = true);
        _world.Note("the faults end");
        _world.Run(() => false, TimeSpan.FromSeconds(10));
        _world.After(TimeSpan.Zero, TidyUp);
        Run.Finish();
    }

    public void Dispose() => Run.Dispose();

    private Instance WithRandomPackages(Instance instance)
    {
        var random = _world.Random;
        instance.Packages.Clear();
        instance.Packages.AddRange(
            "abcde"
                .Where(_ => _world.Chance(0.8))
                .Select(id => new V1.Package
                {
                    Id = $"{id}",
                    Reward = random.Next(1, 30),
                    LegLoss = new() { Outbound = 0.03 * random.NextDouble(), Inbound = 0.03 * random.NextDouble() },
                    RoundTripSeconds = random.Next(1, 5),
                    FirstEpoch = _world.Chance(0.2) ? random.Next(1, 5) : 1,
                })
        );
        return instance;
    }

    private void InjectFault()
    {
        if (!_hasFaults)
        {
            return;
        }

        var drone = Run.Drones[_world.Random.Next(Run.Drones.Count)];
        var isActive = drone.Agent is not null && Run.Mission.FindDrone(drone.Id)?.Role == DroneRole.Active;
        switch (_world.Random.Next(100))
        {
            case < 25:
                drone.IsLinkUp = false;
                _world.Note($"{drone.Id}: link down");
                _world.After(_world.UpTo(30), () => drone.IsLinkUp = true);
                break;
            case < 45 when drone.Agent is not null:
                drone.Crash(cutsPower: _world.Chance(0.7));
                break;
            case >= 45 and < 58:
                Run.KillServer();
                break;
            case >= 58 and < 76:
                Update();
                break;
            case >= 76 and < 84:
                Act("hold", (draft, _) => DispatcherActions.Hold(draft, ""));
                _world.After(_world.UpTo(10), () => Act("resume", (draft, _) => DispatcherActions.Resume(draft, "")));
                break;
            case 84:
                Act("cancel", (draft, _) => DispatcherActions.Cancel(draft, ""));
                break;
            case >= 85 and < 89 when isActive:
                _world.Note($"{drone.Id}: destroyed");
                drone.Destroy();
                _world.After(_world.UpTo(20), () => ReportLoss(drone));
                break;
            case >= 89 and < 93 when isActive:
                HadFalseReport = true;
                Act($"false report of {drone.Id}", (draft, revision) =>
                    DispatcherActions.ReportLoss(draft, new() { DroneId = drone.Id }, revision)
                );
                _world.After(_world.UpTo(20), () => Reinstate(drone));
                break;
            case >= 93 when drone.Agent?.State is { Pending.Count: 0, IsLost: false }:
                _world.Note($"{drone.Id}: wiped");
                drone.Wipe();
                break;
        }

        _world.After(_world.UpTo(8), InjectFault);
    }

    /// <summary>What a dispatcher must do for the mission to end, repeated because any request may have failed.</summary>
    private void TidyUp()
    {
        if (Run.Mission.Held && !Run.Mission.IsFinal())
        {
            Act("resume", (draft, _) => DispatcherActions.Resume(draft, ""));
        }

        foreach (var drone in Run.Drones)
        {
            switch (Run.Mission.FindDrone(drone.Id)?.Role)
            {
                case DroneRole.Active or DroneRole.Spare when drone.IsDestroyed:
                    ReportLoss(drone);
                    break;
                case DroneRole.ReportedLost when !drone.IsDestroyed:
                    Reinstate(drone);
                    break;
                case DroneRole.Active
                or DroneRole.Spare
                    when drone.Final is not null && Run.Mission.State is MissionState.Running or MissionState.Waiting:
                    drone.Boot();
                    break;
            }
        }

        _world.After(TimeSpan.FromSeconds(5), TidyUp);
    }

    // The wreck has been found, so the dispatcher knows the epoch.
    private void ReportLoss(SimulatedDrone drone) => Act($"report of {drone.Id}", (draft, revision) =>
        {
            if (draft.Mission.FindDrone(drone.Id) is not { } known)
            {
                return Refusal.NoSuchDrone("m", drone.Id);
            }

            var epoch = drone.Recorded.Values.Select(entry => entry.Epoch).Append(0).Max();
            epoch = Math.Max(Math.Min(epoch, revision.LastEpoch), Math.Max(known.Place.Epoch, known.FirstEpoch - 1));
            return DispatcherActions.ReportLoss(draft, new() { DroneId = drone.Id, Epoch = epoch }, revision);
        });

    private void Reinstate(SimulatedDrone drone) =>
        Act($"reinstate {drone.Id}", (draft, _) => DispatcherActions.Reinstate(draft, new() { DroneId = drone.Id }));

    private void Update()
    {
        var instance = WithRandomPackages(Run.Committed.Instances[Run.Mission.Revision].Clone());
        instance.Fleet.DroneCount += _world.Chance(0.1) && instance.Fleet.SpareCount > 0 ? 1 : 0;
        instance.Fleet.SpareCount = Run.Drones.Count - instance.Fleet.DroneCount;
        instance.EpochCount = Math.Max(1, instance.EpochCount + _world.Random.Next(-2, 3));
        Request("update", () => Run.Server.Coordinator.UpdateAsync(
                new()
                {
                    MissionId = "m",
                    Instance = instance,
                    Etag = Run.Mission.Etag,
                },
                CancellationToken.None
            ));
    }

    private void Act(string name, Func<Draft, Revision, Refusal?> action) =>
        Request(name, () => Run.Server.Coordinator.ActAsync("m", "", "", action, CancellationToken.None));

    private void Request(string name, Func<Task> request) =>
        _world.Spawn(async () =>
        {
            try
            {
                await request();
                _world.Note($"dispatcher: {name}");
            }
            catch (Exception refusal) when (refusal is RpcException or StoreFault or InvalidInputException)
            {
                _world.Note($"dispatcher: {name} failed");
            }
        });
}
