using System.Collections.Concurrent;
using Microsoft.Extensions.Caching.Memory;
using Rspd.Missions;
using Rspd.Server.Storage;

namespace Rspd.Server.Missions;

/// <summary>The plans of missions in use. Plans are not stored: the same instance always gives the same plan.</summary>
internal sealed class RevisionCache(IMissionStore store) : IDisposable
{
    private const int MaxPackages = 2_000_000;
    private const int Overhead = 100;

    private readonly MemoryCache _cache = new(new MemoryCacheOptions { SizeLimit = MaxPackages });

    // After a restart every drone of a mission asks at once, and again each time that it gives up waiting. They share one solve.
    private readonly ConcurrentDictionary<(string, long), Lazy<Task<Revision>>> _loading = new();

    public async ValueTask<Revision> GetAsync(string missionId, long number) =>
        _cache.Get<Revision>((missionId, number))
        ?? await _loading.GetOrAdd((missionId, number), _ => new(() => LoadAsync(missionId, number))).Value;

    /// <summary>Keeps a revision that has been committed.</summary>
    public Revision Keep(string missionId, Revision revision) =>
        _cache.Set(
            (missionId, revision.Number),
            revision,
            new MemoryCacheEntryOptions
            {
                Size = revision.Instance.Packages.Count + Overhead,
                SlidingExpiration = TimeSpan.FromHours(1),
            }
        );

    public void Dispose() => _cache.Dispose();

    private async Task<Revision> LoadAsync(string missionId, long number)
    {
        try
        {
            // Not on the solvers' threads: there a drone would wait behind every heavy request.
            await Task.Yield();
            return Keep(
                missionId,
                Revision.Solve(number, await store.ReadInstanceAsync(missionId, number, CancellationToken.None))
            );
        }
        finally
        {
            _loading.TryRemove((missionId, number), out _);
        }
    }
}
