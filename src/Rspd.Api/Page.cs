using Google.Protobuf;

namespace Rspd.Api;

/// <summary>Keeps responses well inside the 4 MB that gRPC clients accept by default.</summary>
public static class Page
{
    private const int MaxBytes = 2 << 20;

    /// <summary>The first item and as many more as fit, and whether any were left out.</summary>
    public static (List<T> Items, bool IsCut) Fill<T>(IEnumerable<T> items, int maxCount = int.MaxValue)
        where T : IMessage => Fill(items, item => item.CalculateSize(), maxCount);

    /// <summary>The same, by a bound on each item's bytes.</summary>
    public static (List<T> Items, bool IsCut) Fill<T>(IEnumerable<T> items, Func<T, long> size, int maxCount = int.MaxValue)
    {
        List<T> page = [];
        var bytes = 0L;
        foreach (var item in items)
        {
            bytes += size(item);
            if (page.Count == maxCount || (page.Count > 0 && bytes > MaxBytes))
            {
                return (page, true);
            }

            page.Add(item);
        }

        return (page, false);
    }
}
