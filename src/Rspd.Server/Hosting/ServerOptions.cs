namespace Rspd.Server.Hosting;

/// <summary>How the server runs.</summary>
internal sealed class ServerOptions
{
    /// <summary>The IP address to listen on. Default: loopback.</summary>
    public string Host { get; set; } = "127.0.0.1";

    /// <summary>The port for gRPC, which speaks HTTP/2 only. 0 takes a free one.</summary>
    public int GrpcPort { get; set; } = 50051;

    /// <summary>The port for plain HTTP. 0 takes a free one.</summary>
    public int HttpPort { get; set; } = 8080;

    /// <summary>The folder of the SQLite database, made if missing. Default: <c>rspd</c> in the user's local data folder.</summary>
    public string Data { get; set; } =
        Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "rspd");
}
