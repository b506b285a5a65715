using Grpc.Core;
using Rspd.V1;

namespace Rspd.Device.Network;

/// <summary>One attempt at a stream to the server. Nothing here blocks, and a message sent may never arrive.</summary>
internal interface IConnection : IDisposable
{
    /// <summary>Why the stream ended, or null while it may still work.</summary>
    Status? End { get; }

    void Send(ConnectRequest message);

    /// <summary>The next message that has arrived, if any.</summary>
    ConnectResponse? Receive();
}
