using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Rspd.Api;
using Rspd.Planning;
using Rspd.Server.Storage;

namespace Rspd.Server.Access;

/// <summary>The tokens in the database.</summary>
internal sealed class TokenStore(Database database)
{
    private const int SecretBytes = 32;

    public static string HashOf(string secret) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    /// <summary>Makes a token, and returns the only copy of it.</summary>
    public async Task<string> CreateAsync(string name, string role, string? droneId, string? missionId = null)
    {
        var check = new RequestCheck()
            .Name("NAME", name)
            .That(Roles.All.Contains(role), "--role", $"is \"{role}\"; it must be one of {string.Join(", ", Roles.All)}")
            .That((role == Roles.Drone) == (droneId is not null), "--drone", "goes with --role drone, and only with it")
            .That(
                role != Roles.Orderer || missionId is not null,
                "--mission",
                "is missing; an orderer's token is for one mission"
            );
        if (droneId is not null)
        {
            check.Name("--drone", droneId);
        }

        if (missionId is not null)
        {
            check
                .Name("--mission", missionId)
                .That(role != Roles.Planner, "--mission", "does not go with --role planner, which sees no mission");
        }

        check.Done();

        var secret = $"rspd_{Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(SecretBytes))}";
        if (!await TryAddAsync(new Token(name, HashOf(secret), role, droneId ?? "", missionId ?? "", DateTimeOffset.UtcNow)))
        {
            throw new InvalidInputException("NAME", $"there is already a token \"{name}\"; revoke it, or choose another name");
        }

        return secret;
    }

    public Task<List<Token>> ListAsync() =>
        database.QueryAsync(
            "SELECT name, hash, role, drone_id, mission_id, create_time FROM tokens ORDER BY name",
            row => new Token(
                row.GetString(0),
                row.GetString(1),
                row.GetString(2),
                row.GetString(3),
                row.GetString(4),
                DateTimeOffset.FromUnixTimeSeconds(row.GetInt64(5))
            ),
            [],
            CancellationToken.None
        );

    /// <summary>False if its name is taken.</summary>
    public async Task<bool> TryAddAsync(Token token)
    {
        var added = await database.ChangeAsync(
            "INSERT INTO tokens VALUES (@p0, @p1, @p2, @p3, @p4, @p5) ON CONFLICT (name) DO NOTHING",
            token.Name,
            token.Hash,
            token.Role,
            token.DroneId,
            token.CreateTime.ToUnixTimeSeconds(),
            token.MissionId
        );
        return added == 1;
    }

    public async Task RevokeAsync(string name)
    {
        var tokens = await ListAsync();
        if (tokens.Find(token => token.Name == name) is not { } token)
        {
            throw new InvalidInputException("NAME", "there is no token of that name; 'rspd token list' shows them");
        }

        await RevokeHashAsync(token.Hash);
    }

    /// <summary>The hash is kept, so that a restore can tell a token that was revoked from one that was never known.</summary>
    public Task RevokeHashAsync(string hash) =>
        database.ChangeAsync(
            "INSERT INTO revoked_tokens VALUES (@p0) ON CONFLICT (hash) DO NOTHING; DELETE FROM tokens WHERE hash = @p0",
            hash
        );

    public Task<List<string>> ListRevokedHashesAsync() =>
        database.QueryAsync("SELECT hash FROM revoked_tokens", row => row.GetString(0), [], CancellationToken.None);
}
