using System.Buffers;

namespace Rspd.Planning;

/// <summary>
/// Scratch space from the shared pool, not cleared. Large arrays made afresh would each hasten a full collection.
/// </summary>
internal readonly ref struct PooledArray<T>(int length)
    where T : unmanaged
{
    private readonly T[] _array = ArrayPool<T>.Shared.Rent(length);

    public Span<T> Span => _array.AsSpan(0, length);

    public void Dispose() => ArrayPool<T>.Shared.Return(_array);
}
