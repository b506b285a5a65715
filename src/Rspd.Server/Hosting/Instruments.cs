using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Text.Json;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Rspd.Server.Hosting;

/// <summary>The server's own measurements, and their export. Nothing leaves the process unless an OTLP endpoint is set.</summary>
internal static class Instruments
{
    private const string Name = "Rspd";

    private static readonly Meter Meter = new(Name);
    private static readonly InstrumentAdvice<double> Seconds = new()
    {
        HistogramBucketBoundaries = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100],
    };

    public static ActivitySource Traces { get; } = new(Name);

    public static UpDownCounter<int> Drones { get; } =
        Meter.CreateUpDownCounter<int>("rspd.drones.connected", "{drone}", "Drones with an open stream.");

    private static Counter<long> Events { get; } =
        Meter.CreateCounter<long>("rspd.events", "{event}", "Events committed, by kind and verdict.");

    private static Histogram<double> CommitDuration { get; } =
        Meter.CreateHistogram("rspd.commit.duration", "s", "The time of one group's commit.", advice: Seconds);

    public static Histogram<double> SolveDuration { get; } =
        Meter.CreateHistogram("rspd.solve.duration", "s", "The time of one solve that took a solver's turn.", advice: Seconds);

    public static void RecordCommit(TimeSpan duration, IEnumerable<V1.Event> events)
    {
        CommitDuration.Record(duration.TotalSeconds);
        foreach (var (key, count) in events.CountBy(entry => (entry.KindCase, entry.Verdict)))
        {
            var kind = JsonNamingPolicy.SnakeCaseLower.ConvertName($"{key.KindCase}");
            var verdict = JsonNamingPolicy.SnakeCaseLower.ConvertName($"{key.Verdict}");
            Events.Add(count, new("kind", kind), new("verdict", verdict));
        }
    }

    public static void AddExport(IServiceCollection services, IConfiguration settings)
    {
        if (!string.IsNullOrEmpty(settings["OTEL_EXPORTER_OTLP_ENDPOINT"]))
        {
            services
                .AddOpenTelemetry()
                .ConfigureResource(resource => resource.AddService(settings["OTEL_SERVICE_NAME"] ?? "rspd"))
                .WithMetrics(metrics => metrics.AddMeter(Name, "System.Runtime").AddAspNetCoreInstrumentation())
                .WithTracing(traces => traces.AddSource(Name).AddAspNetCoreInstrumentation())
                // Without this a record's body is the message's template, with its placeholders unfilled.
                .WithLogging(configureBuilder: null, logs => logs.IncludeFormattedMessage = true)
                .UseOtlpExporter();
        }
    }
}
