using System.Collections.Concurrent;
using Microsoft.Extensions.Caching.Memory;
using Rspd.Missions;
using Rspd.Server.Storage;

namespace Rspd.Server.Missions;

/// <summary>The plans of missions in use. Plans are not stored: the same instance always gives the same plan.</summary>
internal sealed class RevisionCache(IMissionStore store) : IDisposable
{
    private const int MaxPackages = 2_000_000;

    // What a revision weighs beside its packages, counted in packages.
    private const int Overhead = 100;

    private readonly MemoryCache _cache = new(new MemoryCacheOptions { SizeLimit = MaxPackages });

    // After a restart every drone of a mission asks at once, and again each time that it gives up waiting. They share one solve.
    private readonly ConcurrentDictionary<Key, Lazy<Task<Revision>>> _loading = new();

    public async ValueTask<Revision> GetAsync(string missionId, long number)
    {
        var key = new Key(missionId, number);
        return _cache.Get<Revision>(key) ?? await _loading.GetOrAdd(key, _ => new(() => LoadAsync(key))).Value;
    }

    /// <summary>Keeps a revision that has been committed.</summary>
    public Revision Keep(string missionId, Revision revision) =>
        _cache.Set(
            new Key(missionId, revision.Number),
            revision,
            new MemoryCacheEntryOptions
            {
                Size = revision.Instance.Packages.Count + Overhead,
                SlidingExpiration = TimeSpan.FromHours(1),
            }
        );

    public void Dispose() => _cache.Dispose();

    private async Task<Revision> LoadAsync(Key key)
    {
        try
        {
            // Not on the solvers' threads: there a drone would wait behind every heavy request.
            await Task.Yield();
            var instance = await store.ReadInstanceAsync(key.MissionId, key.Number, CancellationToken.None);
            return Keep(key.MissionId, Revision.Solve(key.Number, instance));
        }
        finally
        {
            _loading.TryRemove(key, out _);
        }
    }

    private readonly record struct Key(string MissionId, long Number);
}
