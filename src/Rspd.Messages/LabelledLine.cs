namespace Rspd.Messages;

/// <summary>A label and its text, such as "loss cost" and "8000 → 9000".</summary>
public sealed record LabelledLine(string Label, string Text);
