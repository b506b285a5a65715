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
    public async Task<string> CreateAsync(string name, string role, string? droneId)
    {
        var check = new RequestCheck()
            .Name("NAME", name)
            .That(Roles.All.Contains(role), "--role", $"is \"{role}\"; it must be one of {string.Join(", ", Roles.All)}")
            .That((role == Roles.Drone) == (droneId is not null), "--drone", "goes with --role drone, and only with it");
        if (droneId is not null)
        {
            check.Name("--drone", droneId);
        }

        check.Done();

        var secret = $"rspd_{Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(SecretBytes))}";
        var added = await database.ChangeAsync(
            "INSERT INTO tokens VALUES (@p0, @p1, @p2, @p3, @p4) ON CONFLICT (name) DO NOTHING",
            name,
            HashOf(secret),
            role,
            droneId ?? "",
            DateTimeOffset.UtcNow.ToUnixTimeSeconds()
        );
        if (added == 0)
        {
            throw new InvalidInputException("NAME", $"there is already a token \"{name}\"; revoke it, or choose another name");
        }

        return secret;
    }

    public Task<List<Token>> ListAsync() =>
        database.QueryAsync(
            "SELECT name, hash, role, drone_id, create_time FROM tokens ORDER BY name",
            row => new Token(
                row.GetString(0),
                row.GetString(1),
                row.GetString(2),
                row.GetString(3),
                DateTimeOffset.FromUnixTimeSeconds(row.GetInt64(4))
            ),
            [],
            CancellationToken.None
        );

    public async Task RevokeAsync(string name)
    {
        if (await database.ChangeAsync("DELETE FROM tokens WHERE name = @p0", name) == 0)
        {
            throw new InvalidInputException("NAME", "there is no token of that name; 'rspd token list' shows them");
        }
    }
}
