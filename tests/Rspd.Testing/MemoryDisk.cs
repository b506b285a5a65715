using Rspd.Device.Storage;

namespace Rspd.Testing;

internal sealed class PowerCutException : Exception;

/// <summary>A disk that keeps only the promises of a real one: what was not synced may be kept, dropped or garbled.</summary>
internal sealed class MemoryDisk : IDisk
{
    private Dictionary<string, Content> _names = [];
    private Dictionary<string, Content> _syncedNames = [];
    private Content _open = new();

    /// <summary>Called before and after every change. It may throw.</summary>
    public Action Fault { get; set; } = () => { };

    public IEnumerable<string> Names => _names.Keys;

    public bool IsSynced => _open.SyncedLength == _open.Bytes.Count && _syncedNames.GetValueOrDefault(JournalFile.Name) == _open;

    public byte[]? Read(string name) => _names.GetValueOrDefault(name)?.Bytes.ToArray();

    public void Put(string name, byte[] bytes) =>
        _names[name] = _syncedNames[name] = new Content { Bytes = [.. bytes], SyncedLength = bytes.Length };

    public void Create(string name) => Change(() => _names[name] = _open = new Content());

    public void Append(ReadOnlySpan<byte> bytes)
    {
        var copy = bytes.ToArray();
        Change(() => _open.Bytes.AddRange(copy[..(copy.Length / 2)]));
        Change(() => _open.Bytes.AddRange(copy[(copy.Length / 2)..]));
    }

    public void Sync() => Change(() => _open.SyncedLength = _open.Bytes.Count);

    public void Rename(string name, string newName) =>
        Change(() =>
        {
            _names[newName] = _names[name];
            _names.Remove(name);
        });

    public void SyncFolder() => Change(() => _syncedNames = new(_names));

    public void CutPower(Random random)
    {
        _names = random.Next(2) == 0 ? _names : new(_syncedNames);
        _syncedNames = new(_names);
        foreach (var file in _names.Values)
        {
            var kept = random.Next(3) == 0 ? file.Bytes.Count : random.Next(file.SyncedLength, file.Bytes.Count + 1);
            file.Bytes.RemoveRange(kept, file.Bytes.Count - kept);
            var harm = random.Next(3);
            for (var at = file.SyncedLength; at < kept && harm > 0; at++)
            {
                file.Bytes[at] =
                    harm == 1 ? (byte)0
                    : random.Next(4) == 0 ? (byte)random.Next(256)
                    : file.Bytes[at];
            }

            file.SyncedLength = kept;
        }
    }

    private void Change(Action change)
    {
        Fault();
        change();
        Fault();
    }

    private sealed class Content
    {
        public List<byte> Bytes { get; init; } = [];

        public int SyncedLength { get; set; }
    }
}
