using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Rspd.Device.Storage;

/// <summary>The real disk: a folder that this process has locked against any other.</summary>
public sealed partial class StateFolder : IDisk, IDisposable
{
    // O_RDONLY
    private const int ReadOnly = 0;

    private readonly string _path;
    private readonly SafeFileHandle _lock;
    private FileStream? _file;

    /// <exception cref="DeviceException">The folder cannot be made, or another process has it.</exception>
    public StateFolder(string path)
    {
        _path = Path.GetFullPath(path);
        var lockFile = Path.Combine(_path, "lock");
        try
        {
            var isNew = !Directory.Exists(_path);
            Directory.CreateDirectory(_path);
            if (isNew)
            {
                SyncFolder(Path.GetDirectoryName(_path) ?? _path);
            }

            _lock = File.OpenHandle(lockFile, FileMode.OpenOrCreate, FileAccess.Read, FileShare.None);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            if (failure is IOException && File.Exists(lockFile))
            {
                throw new DeviceException(
                    $"Another process is using the state folder {_path}. Stop it, or give each drone its own --state."
                );
            }

            throw new DeviceException($"Cannot use the state folder {_path}: {failure.Message}");
        }
    }

    private FileStream OpenFile => _file ?? throw new IOException("No file is open.");

    /// <summary>Reads without the lock, which is safe beside a running agent.</summary>
    public static byte[]? Read(string folder, string name) =>
        WithIoErrors(() =>
        {
            var path = Path.Combine(folder, name);
            if (!File.Exists(path))
            {
                return null;
            }

            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
            using var content = new MemoryStream();
            file.CopyTo(content);
            return content.ToArray();
        });

    public byte[]? Read(string name) => Read(_path, name);

    public void Create(string name)
    {
        _file?.Dispose();
        _file = null;
        _file = WithIoErrors(() =>
            new FileStream(
                Path.Combine(_path, name),
                FileMode.Create,
                FileAccess.Write,
                FileShare.Read | FileShare.Delete,
                bufferSize: 0
            )
        );
    }

    public void Append(ReadOnlySpan<byte> bytes) => OpenFile.Write(bytes);

    public void Sync()
    {
        // Flush(true) returns normally on Linux even when fsync fails.
        if (OperatingSystem.IsLinux())
        {
            var descriptor = (int)OpenFile.SafeFileHandle.DangerousGetHandle();
            ThrowIfFailed(Fsync(descriptor), "sync a file in", _path);
        }
        else
        {
            OpenFile.Flush(flushToDisk: true);
        }
    }

    public void Rename(string name, string newName) =>
        WithIoErrors(() =>
        {
            File.Move(Path.Combine(_path, name), Path.Combine(_path, newName), overwrite: true);
            return true;
        });

    public void SyncFolder() => SyncFolder(_path);

    public void Dispose()
    {
        _file?.Dispose();
        _lock.Dispose();
    }

    private static void SyncFolder(string path)
    {
        if (OperatingSystem.IsLinux())
        {
            var descriptor = Open(path, ReadOnly);
            ThrowIfFailed(descriptor, "open", path);
            using var handle = new SafeFileHandle(descriptor, ownsHandle: true);
            ThrowIfFailed(Fsync(descriptor), "sync", path);
        }
    }

    private static void ThrowIfFailed(int result, string action, string path)
    {
        if (result < 0)
        {
            throw new IOException($"Cannot {action} {path}: {Marshal.GetLastPInvokeErrorMessage()}");
        }
    }

    /// <summary>Turns a denied access into the <see cref="IOException"/> that <see cref="IDisk"/> promises.</summary>
    private static T WithIoErrors<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (UnauthorizedAccessException failure)
        {
            throw new IOException(failure.Message, failure);
        }
    }

    [LibraryImport("libc", EntryPoint = "fsync", SetLastError = true)]
    private static partial int Fsync(int descriptor);

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);
}
