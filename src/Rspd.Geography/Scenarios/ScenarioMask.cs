using System.Collections;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Rspd.V1;

namespace Rspd.Geography.Scenarios;

/// <summary>The paths of a field mask over a <see cref="Scenario"/>.</summary>
public static class ScenarioMask
{
    public const string Everything = "*";
    public const string Sites = "instance.packages";
    public const string Cap = "instance.max_loss_probability";
    public const string AssessedZones = "instance.assessed_zones";
    public const string Zones = "geography.zones";
    public const string RewardRule = "reward_rule";

    /// <summary>Whether any of the paths is this field, or a message that holds it.</summary>
    internal static bool Covers(this IEnumerable<string> paths, string field) =>
        paths.Any(path => path == field || field.StartsWith($"{path}.", StringComparison.Ordinal));

    /// <summary>The fields along a path. Null if a caller can set no such field.</summary>
    internal static List<FieldDescriptor>? Find(string path)
    {
        List<FieldDescriptor> fields = [];
        var message = Scenario.Descriptor;
        foreach (var name in path.Split('.'))
        {
            if (message?.FindFieldByName(name) is not { } field)
            {
                return null;
            }

            fields.Add(field);
            message = field is { FieldType: FieldType.Message, IsRepeated: false } ? field.MessageType : null;
        }

        return fields[0].FieldNumber == Scenario.FormerSitesFieldNumber ? null : fields;
    }

    /// <summary>
    /// Makes a field of the target what it is in the source, absent included. The library's own merge would turn an absent
    /// optional number into 0. The two share the value afterwards.
    /// </summary>
    internal static void Copy(List<FieldDescriptor> path, IMessage? source, IMessage target)
    {
        var field = path[0];
        var value = source is null ? null : field.Accessor.GetValue(source);
        if (path.Count > 1)
        {
            var inner = (IMessage?)field.Accessor.GetValue(target) ?? field.MessageType.Parser.ParseFrom([]);
            Copy(path[1..], (IMessage?)value, inner);
            field.Accessor.SetValue(target, inner);
        }
        else if (field.IsRepeated)
        {
            var list = (IList)field.Accessor.GetValue(target);
            object[] items = value is IList given ? [.. given.Cast<object>()] : [];
            list.Clear();
            Array.ForEach(items, item => list.Add(item));
        }
        else if (source is null || (field.HasPresence && !field.Accessor.HasValue(source)))
        {
            Clear(field, target);
        }
        else
        {
            field.Accessor.SetValue(target, value);
        }
    }

    /// <summary>The library's own would clear the whole of a oneof, whichever of its fields is set.</summary>
    private static void Clear(FieldDescriptor field, IMessage target)
    {
        if (!field.HasPresence || field.Accessor.HasValue(target))
        {
            field.Accessor.Clear(target);
        }
    }
}
