namespace Rspd.Device.Storage;

/// <summary>A folder, with one file open for writing. Any failure is an <see cref="IOException"/>.</summary>
internal interface IDisk
{
    /// <summary>The file's content, or null if there is no such file.</summary>
    byte[]? Read(string name);

    /// <summary>Makes an empty file, in place of any of that name, and opens it for writing.</summary>
    void Create(string name);

    void Append(ReadOnlySpan<byte> bytes);

    /// <summary>Makes what has been appended survive a power cut.</summary>
    void Sync();

    /// <summary>Renames a file, replacing any other at once. An open file stays open.</summary>
    void Rename(string name, string newName);

    /// <summary>Makes the names in the folder survive a power cut.</summary>
    void SyncFolder();
}
