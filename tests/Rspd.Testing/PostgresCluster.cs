using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace Rspd.Testing;

/// <summary>A throwaway cluster of Debian's PostgreSQL, on a free loopback port, with its default durability.</summary>
internal sealed class PostgresCluster : IDisposable
{
    private static readonly Lazy<PostgresCluster> Shared = new(() =>
    {
        var cluster = new PostgresCluster();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => cluster.Dispose();
        return cluster;
    });

    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"rspd-postgres-{Guid.NewGuid():N}");
    private readonly int _port;

    public PostgresCluster()
    {
        using (var free = new TcpListener(IPAddress.Loopback, 0))
        {
            free.Start();
            _port = ((IPEndPoint)free.LocalEndpoint).Port;
        }

        Run("initdb", "--auth=trust", "--username=rspd", "--no-sync", "--no-locale", "--encoding=UTF8");
        Start();
    }

    /// <summary>
    /// An empty database if RSPD_TEST_STORE is postgresql, so that one suite runs against both stores. Otherwise null.
    /// </summary>
    public static async Task<string?> DatabaseForTestAsync() =>
        Environment.GetEnvironmentVariable("RSPD_TEST_STORE") == "postgresql" ? await Shared.Value.CreateDatabaseAsync() : null;

    /// <summary>Returns its connection string.</summary>
    public async Task<string> CreateDatabaseAsync()
    {
        var (server, name) = ($"Host=127.0.0.1;Port={_port};Username=rspd", $"test_{Guid.NewGuid():N}");
        await using var source = NpgsqlDataSource.Create($"{server};Database=postgres");
        await using var create = source.CreateCommand($"CREATE DATABASE {name}");
        await create.ExecuteNonQueryAsync();
        return $"{server};Database={name}";
    }

    /// <summary>Makes every commit wait for a standby that does not exist, or ends that.</summary>
    public async Task RequireStandbyAsync(bool isRequired)
    {
        await using var source = NpgsqlDataSource.Create($"Host=127.0.0.1;Port={_port};Username=rspd;Database=postgres");
        await using var alter = source.CreateCommand(
            $"ALTER SYSTEM SET synchronous_standby_names = '{(isRequired ? "away" : "")}'"
        );
        await alter.ExecuteNonQueryAsync();
        Run("pg_ctl", "reload");
    }

    public void Start() =>
        Run("pg_ctl", "start", "--wait", $"--log={_folder}/log", $"--options=-p {_port} -h 127.0.0.1 -k {_folder}");

    /// <summary>Stops it with no chance to tidy up, so that the next start recovers from its log.</summary>
    public void Crash() => Run("pg_ctl", "stop", "--mode=immediate");

    public void Dispose()
    {
        if (File.Exists($"{_folder}/postmaster.pid"))
        {
            Crash();
        }

        Directory.Delete(_folder, recursive: true);
    }

    private void Run(string program, params string[] args)
    {
        // PostgreSQL refuses to run as root.
        var path = Path.Combine(Directory.GetDirectories("/usr/lib/postgresql").Max() ?? "", "bin", program);
        string[] command =
        [
            .. Environment.IsPrivilegedProcess ? ["runuser", "-u", "postgres", "--"] : Array.Empty<string>(),
            path,
            $"--pgdata={_folder}",
            .. args,
        ];
        using var process = Process.Start(
            new ProcessStartInfo(command[0], command[1..])
            {
                WorkingDirectory = "/",
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );
        process?.WaitForExit();
        if (process?.ExitCode != 0)
        {
            throw new InvalidOperationException($"{program} failed: {process?.StandardError.ReadToEnd()}");
        }
    }
}
