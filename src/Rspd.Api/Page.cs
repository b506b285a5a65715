using Google.Protobuf;

namespace Rspd.Api;

/// <summary>As many items as one response takes.</summary>
/// <param name="Items">The first item, and as many more as fit.</param>
/// <param name="HasMore">Whether any were left out.</param>
public sealed record Page<T>(List<T> Items, bool HasMore);

/// <summary>Keeps responses well inside the 4 MB that gRPC clients accept by default.</summary>
public static class Page
{
    private const int MaxBytes = 2 << 20;

    public static Page<T> Fill<T>(IEnumerable<T> items, int maxCount = int.MaxValue)
        where T : IMessage => Fill(items, item => item.CalculateSize(), maxCount);

    /// <summary>Fills a page by a bound on each item's bytes.</summary>
    public static Page<T> Fill<T>(IEnumerable<T> items, Func<T, long> size, int maxCount = int.MaxValue)
    {
        List<T> page = [];
        var bytes = 0L;
        foreach (var item in items)
        {
            bytes += size(item);
            if (page.Count == maxCount || (page.Count > 0 && bytes > MaxBytes))
            {
                return new Page<T>(page, HasMore: true);
            }

            page.Add(item);
        }

        return new Page<T>(page, HasMore: false);
    }
}
