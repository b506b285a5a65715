using Microsoft.Extensions.Caching.Memory;
using Rspd.Server.Storage;

namespace Rspd.Server.Missions;

/// <summary>The plans of missions in use. Plans are not stored: the same instance always gives the same plan.</summary>
internal sealed class Revisions(IMissionStore store) : IDisposable
{
    private const int MaxPackages = 2_000_000;
    private const int Overhead = 100;

    private readonly MemoryCache _cache = new(new MemoryCacheOptions { SizeLimit = MaxPackages });

    public async ValueTask<Revision> GetAsync(string missionId, long number, CancellationToken cancellation) =>
        _cache.Get<Revision>((missionId, number))
            ?? Keep(missionId, Revision.Solve(number, await store.ReadInstanceAsync(missionId, number, cancellation)));

    /// <summary>Keeps a revision that has been committed.</summary>
    public Revision Keep(string missionId, Revision revision) => _cache.Set(
        (missionId, revision.Number),
        revision,
        new MemoryCacheEntryOptions { Size = revision.Instance.Packages.Count + Overhead, SlidingExpiration = TimeSpan.FromHours(1) });

    public void Dispose() => _cache.Dispose();
}
