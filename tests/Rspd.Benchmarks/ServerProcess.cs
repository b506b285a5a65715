using System.Diagnostics;
using System.Text.RegularExpressions;
using Rspd.Device.Network;
using Rspd.Testing;

namespace Rspd.Benchmarks;

/// <summary>The server as a process of its own on loopback, so that its memory and processor time can be read.</summary>
internal sealed class ServerProcess : IDisposable
{
    private readonly Process _process;

    private ServerProcess(Process process, Uri address)
    {
        _process = process;
        Clients = new Clients(new ServerAccess(address));
    }

    public Clients Clients { get; }

    public double PeakMegabytes => Refreshed.PeakWorkingSet64 / 1e6;

    public TimeSpan ProcessorTime => Refreshed.TotalProcessorTime;

    private Process Refreshed
    {
        get
        {
            _process.Refresh();
            return _process;
        }
    }

    public static async Task<ServerProcess> StartAsync(string folder, string? connectionString = null)
    {
        var tool = Path.Combine(AppContext.BaseDirectory, "rspd.dll");
        var start = new ProcessStartInfo("dotnet", [tool, "serve", "--grpc-port", "0", "--http-port", "0", "--data", folder])
        {
            RedirectStandardError = true,
            Environment = { ["RSPD_DATABASE"] = connectionString },
        };
        var process = Process.Start(start)!;
        var firstLine = await process.StandardError.ReadLineAsync() ?? "";
        _ = process.StandardError.BaseStream.CopyToAsync(Stream.Null);
        return new ServerProcess(process, new Uri(Regex.Match(firstLine, @"gRPC at (\S+)").Groups[1].Value));
    }

    public void Dispose()
    {
        Clients.Dispose();
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
