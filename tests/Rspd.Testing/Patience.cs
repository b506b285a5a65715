namespace Rspd.Testing;

/// <summary>Bounds every wait, so that a fault fails a test and does not hang it. The bound says nothing about speed.</summary>
internal static class Patience
{
    public static readonly TimeSpan Limit = TimeSpan.FromSeconds(90);

    public static CancellationToken Token => new CancellationTokenSource(Limit).Token;

    public static async Task<T> UntilAsync<T>(Func<Task<T>> read, Func<T, bool> isReady)
    {
        var token = Token;
        while (true)
        {
            var value = await read();
            if (isReady(value))
            {
                return value;
            }

            await Task.Delay(10, CancellationToken.None);
            if (token.IsCancellationRequested)
            {
                throw new TimeoutException($"Still waiting, at: {value}");
            }
        }
    }

    public static Task UntilAsync(Func<bool> isReady) => UntilAsync(() => Task.FromResult(isReady()), ready => ready);
}
