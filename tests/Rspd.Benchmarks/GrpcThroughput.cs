using System.Diagnostics;
using BenchmarkDotNet.Attributes;
using Google.Protobuf;
using Grpc.AspNetCore.Server;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Microsoft.Extensions.DependencyInjection;
using Rspd.Api;
using Rspd.Testing;
using Rspd.V1;

namespace Rspd.Benchmarks;

/// <summary>
/// Solve over loopback, against the same server with an interceptor that returns a ready response once the request is
/// read. The client sends and receives raw bytes, so that its own work hides as little as possible.
/// </summary>
public class GrpcThroughput
{
    private const int Callers = 16;
    private const int CallsEach = 20;

    private static readonly SolveRequest Request = new() { Instance = Seeded.Contract(Seeded.Packages(100, 1e-5, 1e-2), 30) };
    private static readonly SolveResponse Response = PlannerCalls.Solve(Request, CancellationToken.None);
    private static readonly List<TestServer> Servers = [];
    private static readonly Method<byte[], object> Method = new(
        MethodType.Unary,
        PlannerService.Descriptor.FullName,
        "Solve",
        Marshallers.Create(bytes => bytes, bytes => bytes),
        Marshallers.Create<object>((_, _) => throw new NotSupportedException(), payload => payload.PayloadLength)
    );

    private readonly byte[] _request = Request.ToByteArray();

    public static async Task ReportAsync()
    {
        await using var solving = await TestServer.StartAsync();
        await using var ready = await TestServer.StartAsync(adjust: services =>
            services.Configure<GrpcServiceOptions>(grpc => grpc.Interceptors.Add<ReadyAnswer>())
        );
        Servers.AddRange(solving, ready);

        // With every core busy the runtime takes seconds to optimise the stack that both share, which would count against the
        // first.
        for (var (warmUp, calls) = (Stopwatch.StartNew(), new GrpcThroughput()); warmUp.Elapsed.TotalSeconds < 12; )
        {
            await Task.WhenAll(calls.Solve(), calls.Ready());
        }

        Measure
            .Run<GrpcThroughput>()
            .PrintRatio(
                "Throughput of Solve, 100 packages and 30 epochs / of a ready response",
                nameof(Ready),
                nameof(Solve),
                "at least 0.5"
            );
    }

    [Benchmark(OperationsPerInvoke = Callers * CallsEach)]
    public Task Solve() => CallAsync(Servers[0]);

    [Benchmark(OperationsPerInvoke = Callers * CallsEach)]
    public Task Ready() => CallAsync(Servers[1]);

    private Task CallAsync(TestServer server) =>
        Task.WhenAll(
            Enumerable
                .Range(0, Callers)
                .Select(async _ =>
                {
                    for (var call = 0; call < CallsEach; call++)
                    {
                        await server.Clients.Channel.CreateCallInvoker().AsyncUnaryCall(Method, null, default, _request);
                    }
                })
        );

    internal sealed class ReadyAnswer : Interceptor
    {
        public override Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
            TRequest request,
            ServerCallContext context,
            UnaryServerMethod<TRequest, TResponse> continuation
        ) => Task.FromResult((TResponse)(object)Response);
    }
}
