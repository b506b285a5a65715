using System.Data.Common;
using Rspd.Api;
using Rspd.Missions;
using Rspd.Planning;
using Rspd.Server.Access;
using Rspd.Server.Hosting;
using Rspd.Server.Storage;

namespace Rspd.Server.Restoring;

/// <summary>
/// Makes an older copy of the database safe to serve. The copy knows nothing of later holds and revocations, so its missions
/// are held, and the tokens, stand-downs and orders are taken from the database that it replaces, where that can be read.
/// </summary>
public static class Restore
{
    private static readonly string[] FileSuffixes = ["", "-wal", "-shm"];

    /// <summary>Puts a SQLite copy in the data folder, and sets the database there aside. The copy itself is not changed.</summary>
    public static async Task<RestoreReport> FromFileAsync(string copy, ServerOptions options)
    {
        new RequestCheck()
            .That(
                options.Database is null,
                "FILE",
                "is for SQLite. For PostgreSQL, load the dump into a new database, and then run this without a FILE"
            )
            .That(File.Exists(copy), copy, "there is no such file")
            .That(Path.GetFullPath(copy) != SqliteDatabase.FileIn(options.Data), copy, "is the database itself, and not a copy")
            .Done();
        Directory.CreateDirectory(options.Data);
        using var alone = LockAlone(options.Data);
        var work = Directory.CreateDirectory(Path.Combine(options.Data, $"restoring-{Path.GetRandomFileName()}"));
        try
        {
            var restored = work.CreateSubdirectory("restored").FullName;
            CopyChecked(copy, restored);
            RestoreReport report;
            using (var database = new SqliteDatabase(restored))
            {
                var copied = await Contents.ReadAsync(database);
                var replaced = await ReadReplacedFileAsync(options.Data, work.CreateSubdirectory("replaced").FullName, copied);
                report = await PrepareAsync(database, copied, replaced);
            }

            report.File = SqliteDatabase.FileIn(options.Data);
            report.SetAsideFolder = SetAside(options.Data);
            SqliteDatabase.Copy(SqliteDatabase.FileIn(restored), SqliteDatabase.FileIn(options.Data));
            return report;
        }
        finally
        {
            work.Delete(recursive: true);
        }
    }

    /// <summary>Prepares a PostgreSQL database into which a dump has been loaded.</summary>
    /// <param name="options">The settings that name it.</param>
    /// <param name="replaced">The connection string of the database that it replaces, if that still answers.</param>
    public static async Task<RestoreReport> InPlaceAsync(ServerOptions options, string? replaced)
    {
        new RequestCheck()
            .That(options.Database is not null, "FILE", "is missing; give the copy that 'rspd backup' wrote")
            .That(replaced is null || replaced != options.Database, "--replaces", "names the restored database itself")
            .Done();
        using var database = Database.For(options.Data, options.Database);
        var copied = await Contents.ReadAsync(database);
        if (replaced is null)
        {
            return await PrepareAsync(database, copied, Contents.None);
        }

        using var old = new PostgresDatabase(replaced);
        return await PrepareAsync(database, copied, await Contents.ReadAsync(old, since: copied));
    }

    private static FileStream LockAlone(string folder)
    {
        try
        {
            return SqliteDatabase.Lock(folder, FileShare.None);
        }
        catch (IOException failure)
        {
            throw new StartupException(
                $"The database in {Path.GetFullPath(folder)} is in use. Stop the server, and then restore.",
                failure
            );
        }
    }

    private static void CopyChecked(string copy, string folder)
    {
        try
        {
            SqliteDatabase.Copy(copy, SqliteDatabase.FileIn(folder));
            SqliteDatabase.CheckWhole(SqliteDatabase.FileIn(folder));
        }
        catch (Exception failure) when (failure is DbException or InvalidDataException)
        {
            throw new InvalidInputException(
                copy,
                $"is not a whole copy of an rspd database, so nothing was changed ({failure.Message})"
            );
        }
    }

    /// <summary>Reads a copy of it, which may need migrating. Empty if there is none, or it is too damaged to read.</summary>
    private static async Task<Contents> ReadReplacedFileAsync(string dataFolder, string scratchFolder, Contents copied)
    {
        try
        {
            foreach (var file in DatabaseFiles(dataFolder))
            {
                File.Copy(file, Path.Combine(scratchFolder, Path.GetFileName(file)));
            }

            using var database = new SqliteDatabase(scratchFolder);
            return await Contents.ReadAsync(database, since: copied);
        }
        catch (Exception failure) when (failure is DbException or StartupException or IOException or InvalidDataException)
        {
            return Contents.None;
        }
    }

    private static async Task<RestoreReport> PrepareAsync(Database database, Contents copy, Contents replaced)
    {
        var report = new RestoreReport();
        report.LostChanges.AddRange(replaced.Changes);
        report.LostMissionIds.AddRange(replaced.MissionIdsNotIn(copy));
        if (copy.IsOfSameDatabaseAs(replaced))
        {
            report.UndeletedMissionIds.AddRange(copy.MissionIdsNotIn(replaced));
        }

        await CarryTokensOverAsync(new TokenStore(database), copy, replaced, report);

        var store = new SqlMissionStore(database);
        foreach (var mission in copy.MissionsByUid.Values.Where(mission => mission.Exists))
        {
            await MarkAsync(store, mission.Id, replaced, report);
        }

        return report;
    }

    private static async Task CarryTokensOverAsync(TokenStore store, Contents copy, Contents replaced, RestoreReport report)
    {
        // Format 1 kept no revocations. But a token that is gone from a later state of the same database was revoked.
        var liveHashes = replaced.Tokens.Select(token => token.Hash).ToHashSet();
        var isSameDatabase = copy.IsOfSameDatabaseAs(replaced);
        foreach (var token in copy.Tokens.Where(token => !liveHashes.Contains(token.Hash)))
        {
            // A name that has gone to another token was revoked first, or else is needed for that one.
            var isNameTaken = replaced.Tokens.Exists(other => other.Name == token.Name);
            var isRevoked = isSameDatabase || isNameTaken || replaced.RevokedHashes.Contains(token.Hash);
            var list = isRevoked ? report.StillRevoked : report.LiveAgain;
            list.Add(token);
        }

        foreach (var hash in report.StillRevoked.Select(token => token.Hash).Union(replaced.RevokedHashes))
        {
            await store.RevokeHashAsync(hash);
        }

        foreach (var token in replaced.Tokens.Where(token => !copy.RevokedHashes.Contains(token.Hash)))
        {
            await store.TryAddAsync(token);
        }
    }

    private static Task MarkAsync(SqlMissionStore store, string missionId, Contents replaced, RestoreReport report) =>
        store.CommitAsync([new MissionRead(missionId, [])], found =>
        {
            if (found[0].Mission is not { } mission)
            {
                return [];
            }

            var draft = new Draft(mission, new Ledger(found[0].Ledger), TimeProvider.System.GetUtcNow());
            var laterOrders = replaced.LaterOrders.GetValueOrDefault(mission.Uid) ?? [];
            Restores.MarkRestored(draft, replaced.MissionsByUid.GetValueOrDefault(mission.Uid), laterOrders);
            draft.Mission.Version++;
            if (!draft.Mission.IsFinal)
            {
                report.HeldMissionIds.Add(missionId);
            }

            return [new MissionWrite(draft.Mission) { Events = draft.Events, Ledger = draft.Ledger.Changed.ToDictionary() }];
        });

    /// <summary>The database's file, and the log files beside it that belong to it.</summary>
    private static List<string> DatabaseFiles(string folder) =>
        [.. FileSuffixes.Select(suffix => SqliteDatabase.FileIn(folder) + suffix).Where(File.Exists)];

    private static string? SetAside(string dataFolder)
    {
        var files = DatabaseFiles(dataFolder);
        if (files.Count == 0)
        {
            return null;
        }

        var aside = Directory.CreateDirectory(Path.Combine(dataFolder, $"replaced-{DateTime.UtcNow:yyyyMMdd'T'HHmmss.fff'Z'}"));
        foreach (var file in files)
        {
            File.Move(file, Path.Combine(aside.FullName, Path.GetFileName(file)));
        }

        return aside.FullName;
    }
}
