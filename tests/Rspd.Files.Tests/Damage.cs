using System.Text;
using Rspd.Planning;

namespace Rspd.Files.Tests;

/// <summary>Seeded damage to a file, and what a reader must make of it. RSPD_ROUNDS multiplies the rounds.</summary>
internal static class Damage
{
    // The samples are a few kilobytes. A reader that believed a damaged count would ask for far more.
    private const long MaxAllocatedBytes = 200_000_000;

    private static readonly string[] Insertions =
    [
        .. "0 9 - . , : ; ( ) e308 e-320 99999 null [] {} [ ] \" \\ud800 < > & * NaN ° S".Split(' '),
        " ",
        "\n",
    ];

    private static readonly byte[][] Counts =
    [
        [0, 0, 0, 0],
        [0xFF, 0xFF, 0xFF, 0x7F],
        [0x7F, 0xFF, 0xFF, 0xFF],
        [0, 0, 0, 0x10],
        [0xFF, 0xFF, 0xFF, 0xFF],
    ];

    /// <summary>So many copies, each damaged once or twice.</summary>
    public static IEnumerable<byte[]> Copies(byte[] original, int rounds)
    {
        var random = new Random(1);
        var factor = int.Parse(Environment.GetEnvironmentVariable("RSPD_ROUNDS") ?? "1");
        for (var round = 0; round < rounds * factor; round++)
        {
            var bytes = Mutated(original, random);
            yield return round % 2 == 0 ? Mutated(bytes, random) : bytes;
        }
    }

    /// <summary>It reads, or refuses with the file's name, in bounded memory.</summary>
    public static void AssertOnlyRefuses(string name, byte[] bytes, Action read)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        var failure = Record.Exception(read);
        var allocated = GC.GetAllocatedBytesForCurrentThread() - before;

        var isRefusal =
            failure is InvalidInputException && failure.Message.Contains(name) && !failure.Message.Contains("more memory");
        if ((failure is not null && !isRefusal) || allocated > MaxAllocatedBytes)
        {
            Assert.Fail($"{allocated:N0} bytes, {failure}\n{Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, 3000))}");
        }
    }

    private static byte[] Mutated(byte[] bytes, Random random)
    {
        var start = random.Next(bytes.Length + 1);
        var end = Math.Min(bytes.Length, start + random.Next(4));
        return random.Next(9) switch
        {
            0 => bytes[..start],
            1 => [.. bytes[..start], .. bytes[end..]],
            2 or 3 => [.. bytes[..start], .. bytes[start..end].Select(_ => (byte)random.Next(256)), .. bytes[end..]],
            4 => [.. bytes[..start], .. Counts[random.Next(Counts.Length)], .. bytes[Math.Min(bytes.Length, start + 4)..]],
            _ => [.. bytes[..start], .. Encoding.UTF8.GetBytes(Insertions[random.Next(Insertions.Length)]), .. bytes[end..]],
        };
    }
}
