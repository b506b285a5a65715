using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Rspd.Device.Mavlink.Ports;

/// <summary>
/// A Linux serial device, 8N1 with no flow control. System.IO.Ports would put a native library beside the one-file binary.
/// </summary>
internal sealed partial class SerialPort(string device, int baud) : StreamPort
{
    // Linux's values, which are the same on x64 and arm64.
    private const int ReadWrite = 0x2; // O_RDWR
    private const int NoControllingTerminal = 0x100; // O_NOCTTY
    private const int NonBlocking = 0x800; // O_NONBLOCK
    private const int Interrupted = 4; // EINTR
    private const int WouldBlock = 11; // EAGAIN
    private const int ApplyNow = 0; // TCSANOW
    private const uint TwoStopBits = 0x40; // CSTOPB
    private const uint EnableReceiver = 0x80; // CREAD
    private const uint IgnoreModemLines = 0x800; // CLOCAL
    private const uint HardwareFlowControl = 0x8000_0000; // CRTSCTS

    // A struct termios is held as 32-bit words, with room to spare. Only c_cflag is touched here.
    private const int TermiosWords = 64;
    private const int ControlFlagsWord = 2;

    private SafeFileHandle? _handle;

    private int Descriptor => (int)(_handle?.DangerousGetHandle() ?? -1);

    protected override void Open()
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new IOException("serial ports are supported on Linux only");
        }

        var descriptor = OpenDevice(device, ReadWrite | NoControllingTerminal | NonBlocking);
        ThrowIfFailed(descriptor, "open");
        _handle = new SafeFileHandle(descriptor, ownsHandle: true);

        var settings = new uint[TermiosWords];
        ThrowIfFailed(GetAttributes(Descriptor, settings), "read the settings of");
        MakeRaw(settings);
        settings[ControlFlagsWord] &= ~(TwoStopBits | HardwareFlowControl);
        settings[ControlFlagsWord] |= EnableReceiver | IgnoreModemLines;
        ThrowIfFailed(SetSpeed(settings, baud), $"set {baud} baud on");
        ThrowIfFailed(SetAttributes(Descriptor, ApplyNow, settings), "set up");
    }

    protected override int Receive(byte[] buffer) => BytesTransferred(Read(Descriptor, buffer, buffer.Length), "read");

    protected override void Send(byte[] frame) => BytesTransferred(Write(Descriptor, frame, frame.Length), "write to");

    protected override void Close() => _handle?.Dispose();

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int OpenDevice(string path, int flags);

    [LibraryImport("libc", EntryPoint = "tcgetattr", SetLastError = true)]
    private static partial int GetAttributes(int descriptor, [Out] uint[] settings);

    [LibraryImport("libc", EntryPoint = "cfmakeraw")]
    private static partial void MakeRaw([In, Out] uint[] settings);

    [LibraryImport("libc", EntryPoint = "cfsetspeed", SetLastError = true)]
    private static partial int SetSpeed([In, Out] uint[] settings, int baud);

    [LibraryImport("libc", EntryPoint = "tcsetattr", SetLastError = true)]
    private static partial int SetAttributes(int descriptor, int when, [In] uint[] settings);

    [LibraryImport("libc", EntryPoint = "read", SetLastError = true)]
    private static partial nint Read(int descriptor, [Out] byte[] buffer, nint count);

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint Write(int descriptor, [In] byte[] buffer, nint count);

    private int BytesTransferred(nint result, string action)
    {
        if (result < 0 && Marshal.GetLastPInvokeError() is WouldBlock or Interrupted)
        {
            return 0;
        }

        ThrowIfFailed(result, action);
        return (int)result;
    }

    private void ThrowIfFailed(nint result, string action)
    {
        if (result < 0)
        {
            throw new IOException($"cannot {action} {device}: {Marshal.GetLastPInvokeErrorMessage()}");
        }
    }
}
