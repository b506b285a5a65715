using System.Text;
using Rspd.Messages;

namespace Rspd.Device.Mavlink;

/// <summary>The autopilot's recent warnings. Texts can be lost, so no verdict needs one.</summary>
internal sealed class StatusTexts
{
    private const int MaxKept = 100;

    // These follow from other trouble, or are none.
    private static readonly string[] SideEffects = ["SmartRTL", "EKF primary changed", "EKF3 lane switch"];

    // ArduPilot gives these less than a warning's severity.
    private static readonly string[] Understated = ["breached", "Return path"];

    private readonly List<Warning> _warnings = [];

    public void Handle(Frame frame, TimeSpan now)
    {
        if (frame.As<StatusText>() is not { } status || frame.Payload.Length <= StatusText.TextOffset)
        {
            return;
        }

        var field = Encoding.ASCII.GetString(frame.Payload.AsSpan(StatusText.TextOffset)).Clipped(StatusText.MaxLength);
        var text = field.Split('\0')[0];
        var isWarning = status.Severity <= MavSeverity.Warning || Array.Exists(Understated, text.Contains);
        if (isWarning && !Array.Exists(SideEffects, text.Contains))
        {
            _warnings.Add(new Warning(text, now));
            _warnings.RemoveRange(0, Math.Max(0, _warnings.Count - MaxKept));
        }
    }

    /// <summary>The first since the given time, in brackets after a space. Empty if there is none.</summary>
    public string FirstSince(TimeSpan time) =>
        _warnings.Find(warning => warning.At >= time) is { } first ? $" ({first.Text})" : "";

    public bool HasSince(TimeSpan time, string part) =>
        _warnings.Exists(warning => warning.At >= time && warning.Text.Contains(part));

    private sealed record Warning(string Text, TimeSpan At);
}
