using System.Diagnostics;
using System.Net.Sockets;
using Rspd.Messages;

namespace Rspd.Device.Mavlink.Ports;

/// <summary>A stream of bytes to one peer, which is opened again whenever it fails or falls silent.</summary>
internal abstract class StreamPort : IPort
{
    private const int MaxBuffersPerRead = 64;

    private static readonly TimeSpan Retry = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MaxSilence = TimeSpan.FromSeconds(15);

    private readonly FrameParser _parser = new();
    private readonly byte[] _buffer = new byte[4096];
    private long _activeAt;
    private bool _isOpen;

    public string? Problem { get; private set; }

    public List<Frame> Read(Func<Frame, bool> isWanted)
    {
        List<Frame> frames = [];
        Try(() =>
        {
            if (!_isOpen && (_activeAt == 0 || Stopwatch.GetElapsedTime(_activeAt) >= Retry))
            {
                (_isOpen, _activeAt) = (true, Stopwatch.GetTimestamp());
                Open();
            }

            for (var turn = 0; turn < MaxBuffersPerRead && _isOpen && Receive(_buffer) is var count and > 0; turn++)
            {
                (_activeAt, Problem) = (Stopwatch.GetTimestamp(), null);
                frames.AddRange(_parser.Feed(_buffer.AsSpan(0, count)).Where(isWanted));
            }

            if (_isOpen && Stopwatch.GetElapsedTime(_activeAt) > MaxSilence)
            {
                throw new IOException("nothing arrives");
            }
        });
        return frames;
    }

    public void Write(byte[] frame) =>
        Try(() =>
        {
            if (_isOpen)
            {
                Send(frame);
            }
        });

    public void Dispose() => Close();

    protected abstract void Open();

    /// <summary>Returns 0 if nothing has arrived.</summary>
    protected abstract int Receive(byte[] buffer);

    /// <summary>What does not fit at once is lost.</summary>
    protected abstract void Send(byte[] frame);

    protected abstract void Close();

    private void Try(Action action)
    {
        try
        {
            action();
        }
        catch (Exception failure) when (failure is IOException or SocketException)
        {
            Close();
            (_isOpen, _activeAt, Problem) = (false, Stopwatch.GetTimestamp(), failure.Message);
        }
    }
}
