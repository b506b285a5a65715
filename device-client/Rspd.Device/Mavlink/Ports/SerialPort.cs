using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Rspd.Device.Mavlink.Ports;

/// <summary>
/// A Linux serial device, 8N1 with no flow control. System.IO.Ports would put a native library beside the one-file binary.
/// </summary>
internal sealed partial class SerialPort(string device, int baud) : StreamPort
{
    // Linux's values, which are the same on x64 and arm64.
    private const int ReadWriteNoTerminalNonBlocking = 0x2 | 0x100 | 0x800;
    private const int WouldBlock = 11;
    private const int Interrupted = 4;
    private const uint TwoStopBitsOrFlowControl = 0x40 | 0x8000_0000;
    private const uint ReceiveWithoutModem = 0x80 | 0x800;
    private const int ControlFlags = 2;

    private SafeFileHandle? _handle;

    private int Descriptor => (int)(_handle?.DangerousGetHandle() ?? -1);

    protected override void Open()
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new IOException("serial ports are supported on Linux only");
        }

        _handle = new SafeFileHandle(Check(OpenDevice(device, ReadWriteNoTerminalNonBlocking), "open"), ownsHandle: true);
        var settings = new uint[64];
        Check(GetAttributes(Descriptor, settings), "read the settings of");
        MakeRaw(settings);
        settings[ControlFlags] = (settings[ControlFlags] & ~TwoStopBitsOrFlowControl) | ReceiveWithoutModem;
        Check(SetSpeed(settings, baud), $"set {baud} baud on");
        Check(SetAttributes(Descriptor, 0, settings), "set up");
    }

    protected override int Receive(byte[] buffer) => Transferred(Read(Descriptor, buffer, buffer.Length), "read");

    protected override void Send(byte[] frame) => Transferred(Write(Descriptor, frame, frame.Length), "write to");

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

    private int Transferred(nint result, string action) =>
        result < 0 && Marshal.GetLastPInvokeError() is WouldBlock or Interrupted ? 0 : Check((int)result, action);

    private int Check(int result, string action) =>
        result >= 0 ? result : throw new IOException($"cannot {action} {device}: {Marshal.GetLastPInvokeErrorMessage()}");
}
