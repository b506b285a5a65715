using System.CommandLine;
using Grpc.Core;
using Grpc.Net.Client;
using Rspd.Commands;
using Rspd.Device.Network;

namespace Rspd.Cli;

/// <summary>The options that name a server, and calls to it.</summary>
internal sealed class Remote(Command command, bool isOptional)
{
    private readonly AccessOptions _access = new(command, isOptional);

    public bool IsGiven(ParseResult args) => _access.HasServer(args);

    /// <inheritdoc cref="CallAsync{T}"/>
    public Task CallAsync(ParseResult args, Func<GrpcChannel, Task> call) => CallAsync(args, async channel =>
        {
            await call(channel);
            return ExitCode.Done;
        });

    /// <summary>Makes calls over one channel. If the server cannot be reached, the failure says which server, and why.</summary>
    public async Task<T> CallAsync<T>(ParseResult args, Func<GrpcChannel, Task<T>> call)
    {
        var server = _access.Read(args);
        using var channel = server.OpenChannel();
        try
        {
            return await call(channel);
        }
        catch (RpcException failure) when (failure.StatusCode == StatusCode.Cancelled)
        {
            throw new OperationCanceledException(failure.Message, failure);
        }
        catch (RpcException failure)
            when (failure.Status.DebugException is not null || failure.StatusCode == StatusCode.DeadlineExceeded)
        {
            var cause =
                failure.StatusCode == StatusCode.DeadlineExceeded
                    ? "it did not answer in time"
                    : ServerAccess.Explain(failure.Status);
            var message = $"Cannot reach the server at {server.Address}: {cause}. Is 'rspd serve' running there?";
            throw new RpcException(new Status(StatusCode.Unavailable, message));
        }
    }
}
