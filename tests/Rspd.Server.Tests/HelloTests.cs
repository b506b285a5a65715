using System.Collections.Concurrent;
using Grpc.Core;
using Microsoft.Extensions.DependencyInjection;
using Rspd.Server.Hosting;
using Rspd.Testing;

namespace Rspd.Server.Tests;

public class HelloTests : ServerTest
{
    private readonly HoldingClock _clock = new(TimeSpan.FromSeconds(30));

    [Fact]
    public async Task A_stream_with_no_hello_is_closed_with_the_reason_and_frees_its_callers_allowance()
    {
        await Clients.CreateAsync(Repository.Example("small"));
        using var silent = Clients.Dispatch.Connect(cancellationToken: Patience.Token);
        await Patience.UntilAsync(() => _clock.HasHeldTimer);
        using var second = Clients.Dispatch.Connect(cancellationToken: Patience.Token);
        await RefusedAsync(StatusCode.ResourceExhausted, () => second.ResponseStream.MoveNext());

        _clock.FireHeldTimers();

        var reason = await RefusedAsync(StatusCode.DeadlineExceeded, () => silent.ResponseStream.MoveNext());
        Assert.Equal("No hello came within 30 seconds.", reason);
        using var drone = await ScriptedDrone.ConnectAsync(Clients);
        Assert.NotEmpty(drone.Lease.Epochs);
    }

    [Fact]
    public async Task A_stream_that_has_said_hello_outlasts_the_timeout()
    {
        await Clients.CreateAsync(Repository.Example("small"));
        using var drone = await ScriptedDrone.ConnectAsync(Clients);
        Assert.True(_clock.HasHeldTimer);

        _clock.FireHeldTimers();
        await drone.SayAsync("1 started");
        await drone.FlyAsync(1, "a");

        Assert.Equal(1, (await Clients.GetAsync()).DeliveryCount);
    }

    private protected override void Configure(ServerOptions options) => options.Limits.StreamsPerCaller = 1;

    protected override void Adjust(IServiceCollection services) => services.AddSingleton<TimeProvider>(_clock);

    /// <summary>The real clock, except that timers of one duration fire only when the test says so.</summary>
    private sealed class HoldingClock(TimeSpan heldDuration) : TimeProvider
    {
        private readonly ConcurrentQueue<ITimer> _held = [];

        public bool HasHeldTimer => !_held.IsEmpty;

        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
        {
            if (dueTime != heldDuration)
            {
                return base.CreateTimer(callback, state, dueTime, period);
            }

            var timer = base.CreateTimer(callback, state, Timeout.InfiniteTimeSpan, period);
            _held.Enqueue(timer);
            return timer;
        }

        public void FireHeldTimers()
        {
            while (_held.TryDequeue(out var timer))
            {
                timer.Change(TimeSpan.Zero, Timeout.InfiniteTimeSpan);
            }
        }
    }
}
