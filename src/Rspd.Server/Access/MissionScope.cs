using Google.Protobuf;
using Grpc.Core;
using Grpc.Core.Interceptors;

namespace Rspd.Server.Access;

/// <summary>Holds a token that is limited to a mission to that one, in every call whose request has a mission_id.</summary>
internal sealed class MissionScope : Interceptor
{
    public override Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request,
        ServerCallContext context,
        UnaryServerMethod<TRequest, TResponse> continuation
    )
    {
        Require(request, context);
        return continuation(request, context);
    }

    public override Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation
    )
    {
        Require(request, context);
        return continuation(request, responseStream, context);
    }

    private static void Require(object request, ServerCallContext context)
    {
        if (request is IMessage message && message.Descriptor.FindFieldByName("mission_id") is { } field)
        {
            context.GetHttpContext().RequireMission((string)field.Accessor.GetValue(message));
        }
    }
}
