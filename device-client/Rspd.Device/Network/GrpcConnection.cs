using System.Threading.Channels;
using Grpc.Core;
using Grpc.Net.Client;
using Rspd.V1;

namespace Rspd.Device.Network;

/// <summary>A real stream. Each has a channel of its own, because a channel that has seen an outage may never recover.</summary>
internal sealed class GrpcConnection : IConnection
{
    private const int QueueLength = 256;

    private readonly Channel<ConnectRequest> _outbox = Channel.CreateBounded<ConnectRequest>(QueueLength);
    private readonly Channel<ConnectResponse> _inbox = Channel.CreateBounded<ConnectResponse>(QueueLength);
    private readonly CancellationTokenSource _closed = new();
    private readonly Task<Status> _running;

    /// <param name="server">Where to connect.</param>
    /// <param name="wake">Called, on any thread, when there is a message or the stream has ended.</param>
    public GrpcConnection(ServerAccess server, Action wake)
    {
        var closed = _closed.Token;
        _running = Task.Run(() => RunAsync(server, wake, closed));
        _running.GetAwaiter().OnCompleted(wake);
    }

    public Status? End => _running.IsCompleted ? _running.GetAwaiter().GetResult() : null;

    public void Send(ConnectRequest message)
    {
        // A message left out would be a gap in the stream, so a stream that has stopped draining is given up.
        if (!_outbox.Writer.TryWrite(message))
        {
            _closed.Cancel();
        }
    }

    public ConnectResponse? Receive() => _inbox.Reader.TryRead(out var message) ? message : null;

    public void Dispose()
    {
        _closed.Cancel();
        _closed.Dispose();
    }

    private async Task<Status> RunAsync(ServerAccess server, Action wake, CancellationToken closed)
    {
        try
        {
            using GrpcChannel channel = server.OpenChannel();
            using var call = new DispatchService.DispatchServiceClient(channel).Connect(cancellationToken: closed);
            _ = WriteAsync(call.RequestStream, closed);
            await foreach (var message in call.ResponseStream.ReadAllAsync(closed))
            {
                await _inbox.Writer.WriteAsync(message, closed);
                wake();
            }

            return new Status(StatusCode.Unavailable, "The server ended the stream.");
        }
        catch (RpcException failure)
        {
            return failure.Status;
        }
        catch (Exception failure) when (failure is OperationCanceledException or IOException or ObjectDisposedException)
        {
            return new Status(StatusCode.Unavailable, failure.Message);
        }
    }

    private async Task WriteAsync(IClientStreamWriter<ConnectRequest> stream, CancellationToken closed)
    {
        try
        {
            await foreach (var message in _outbox.Reader.ReadAllAsync(closed))
            {
                await stream.WriteAsync(message, closed);
            }
        }
        catch (Exception failure)
            when (failure is RpcException or OperationCanceledException or IOException or InvalidOperationException)
        {
            // The reader reports why the stream ended.
        }
    }
}
