using Google.Protobuf;
using Rspd.Api;

namespace Rspd.Server.Missions;

/// <summary>A page of a list, and where the next starts if there is one.</summary>
internal sealed record Scanned<T>(List<T> Items, string? NextPlace)
{
    public string NextToken(IMessage query) => NextPlace is null ? "" : PageToken.For(NextPlace, query);
}

/// <summary>Fills pages from rows that are filtered as they are read.</summary>
internal static class Paging
{
    private const int DefaultPageSize = 100;
    private const int MaxPageSize = 1000;

    // A filter that few rows pass ends its page here, so that one call's work is bounded.
    private const int MaxRowsRead = 50_000;

    /// <summary>Reads on from a place until a page's worth has passed the filter, with one more to show that there is a next.</summary>
    public static async Task<Scanned<T>> ScanAsync<T>(
        string place,
        int pageSize,
        Func<string, int, Task<List<T>>> readAfter,
        Func<T, string> placeOf,
        Func<T, bool> passes
    )
        where T : IMessage
    {
        var size = pageSize == 0 ? DefaultPageSize : Math.Min(pageSize, MaxPageSize);
        List<T> passed = [];
        var rowsRead = 0;
        var count = size + 1;
        while (true)
        {
            var rows = await readAfter(place, count);
            rowsRead += rows.Count;
            passed.AddRange(rows.Where(passes));
            var page = Page.Fill(passed, size);
            if (page.HasMore)
            {
                return new Scanned<T>(page.Items, placeOf(page.Items[^1]));
            }

            if (rows.Count < count)
            {
                return new Scanned<T>(page.Items, null);
            }

            place = placeOf(rows[^1]);
            count = MaxPageSize;
            if (rowsRead >= MaxRowsRead)
            {
                return new Scanned<T>(page.Items, place);
            }
        }
    }
}
