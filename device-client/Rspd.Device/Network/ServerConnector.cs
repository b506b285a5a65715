namespace Rspd.Device.Network;

/// <summary>One of the servers that a drone may use.</summary>
/// <param name="Address">Names it in messages.</param>
/// <param name="Connect">Starts a new stream to it.</param>
internal sealed record ServerConnector(string Address, Func<IConnection> Connect);
