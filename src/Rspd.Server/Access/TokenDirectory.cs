using System.Collections.Concurrent;
using System.Data.Common;
using Microsoft.Extensions.Hosting;
using Rspd.Server.Hosting;

namespace Rspd.Server.Access;

/// <summary>A token that is in force, and the signal of its revocation.</summary>
internal sealed record Grant(Token Token, CancellationTokenSource Revocation);

/// <summary>
/// The tokens in force, read from the database twice a second, so that one made or revoked by any process takes effect on
/// every replica. However many unknown tokens arrive, the database is read no more often.
/// </summary>
internal sealed class TokenDirectory(TokenStore store, ServerOptions options) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);

    private readonly ConcurrentDictionary<string, Grant> _grants = new();
    private TaskCompletionSource _nextReading = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>An unknown token waits for the next reading, as it may have just been made.</summary>
    /// <exception cref="DbException">It is unknown, and the database cannot say.</exception>
    public async ValueTask<Grant?> FindAsync(string secret, CancellationToken cancellation)
    {
        var hash = TokenStore.HashOf(secret);
        var nextReading = _nextReading.Task;
        if (!_grants.ContainsKey(hash))
        {
            await nextReading.WaitAsync(cancellation);
        }

        return _grants.GetValueOrDefault(hash);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (options.NeedsTokens)
        {
            var reading = Interlocked.Exchange(ref _nextReading, new(TaskCreationOptions.RunContinuationsAsynchronously));
            try
            {
                await AdoptAsync(await store.ListAsync());
                reading.SetResult();
            }
            catch (Exception failure) when (failure is DbException or InvalidOperationException)
            {
                reading.SetException(failure);
            }

            await Task.Delay(Interval, stoppingToken);
        }
    }

    private async Task AdoptAsync(List<Token> tokens)
    {
        foreach (var token in tokens)
        {
            _grants.GetOrAdd(token.Hash, _ => new Grant(token, new CancellationTokenSource()));
        }

        foreach (var hash in _grants.Keys.Except(tokens.Select(token => token.Hash)))
        {
            if (_grants.TryRemove(hash, out var revoked))
            {
                await revoked.Revocation.CancelAsync();
            }
        }
    }
}
