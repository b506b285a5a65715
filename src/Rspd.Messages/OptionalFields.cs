using Google.Protobuf;

namespace Rspd.Messages;

/// <summary>Generated setters take no null, so this stands in for an <c>if</c> around each optional field.</summary>
public static class OptionalFields
{
    /// <summary>Sets a field, or clears it for null and for a number that is not finite, which JSON cannot carry well.</summary>
    public static T With<T>(this T message, int fieldNumber, object? value)
        where T : IMessage
    {
        var field = message.Descriptor.FindFieldByNumber(fieldNumber).Accessor;
        if (value is null || (value is double number && !double.IsFinite(number)))
        {
            field.Clear(message);
        }
        else
        {
            field.SetValue(message, value);
        }

        return message;
    }
}
