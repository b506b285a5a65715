using System.Diagnostics;
using System.Net.Sockets;

namespace Rspd.Device.Mavlink.Ports;

/// <summary>A stream of bytes to one peer, which is opened again whenever it fails or falls silent.</summary>
internal abstract class StreamPort : IPort
{
    private const int BufferBytes = 4096;
    private const int MaxBuffersPerRead = 64;

    private static readonly TimeSpan ReopenInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MaxSilence = TimeSpan.FromSeconds(15);

    private readonly FrameParser _parser = new();
    private readonly byte[] _buffer = new byte[BufferBytes];

    // When the port last opened, failed or received. 0 until it is first opened.
    private long _activeAt;
    private bool _isOpen;

    public string? Problem { get; private set; }

    public List<Frame> Read(Func<Frame, bool> isWanted)
    {
        List<Frame> frames = [];
        CloseOnFailure(OpenIfDue);
        if (_isOpen)
        {
            CloseOnFailure(() => ReceiveInto(frames, isWanted));
        }

        return frames;
    }

    public void Write(byte[] frame)
    {
        if (_isOpen)
        {
            CloseOnFailure(() => Send(frame));
        }
    }

    public void Dispose() => Close();

    protected abstract void Open();

    /// <summary>Returns 0 if nothing has arrived.</summary>
    protected abstract int Receive(byte[] buffer);

    /// <summary>What does not fit at once is lost.</summary>
    protected abstract void Send(byte[] frame);

    protected abstract void Close();

    private void OpenIfDue()
    {
        if (!_isOpen && (_activeAt == 0 || Stopwatch.GetElapsedTime(_activeAt) >= ReopenInterval))
        {
            _isOpen = true;
            _activeAt = Stopwatch.GetTimestamp();
            Open();
        }
    }

    private void ReceiveInto(List<Frame> frames, Func<Frame, bool> isWanted)
    {
        for (var turn = 0; turn < MaxBuffersPerRead; turn++)
        {
            var count = Receive(_buffer);
            if (count == 0)
            {
                break;
            }

            _activeAt = Stopwatch.GetTimestamp();
            Problem = null;
            frames.AddRange(_parser.Feed(_buffer.AsSpan(0, count)).Where(isWanted));
        }

        if (Stopwatch.GetElapsedTime(_activeAt) > MaxSilence)
        {
            throw new IOException("nothing arrives");
        }
    }

    private void CloseOnFailure(Action action)
    {
        try
        {
            action();
        }
        catch (Exception failure) when (failure is IOException or SocketException)
        {
            Close();
            _isOpen = false;
            _activeAt = Stopwatch.GetTimestamp();
            Problem = failure.Message;
        }
    }
}
