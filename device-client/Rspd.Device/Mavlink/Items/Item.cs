using Rspd.V1;

namespace Rspd.Device.Mavlink.Items;

/// <summary>Single items of a mission.</summary>
internal static class Item
{
    // A yaw that is not a number leaves the heading to the autopilot. In any other parameter ArduPilot refuses one.
    private const float AnyYaw = float.NaN;

    // An autopilot stores heights in centimetres, and some parameters as whole numbers.
    private const float HeightToleranceM = 0.1f;
    private const float ParameterTolerance = 1;

    public static MissionItemInt Release => Plain(MavCommand.Gripper, Gripper.Id, Gripper.Release);

    public static MissionItemInt Plain(MavCommand command, float param1 = 0, float param2 = 0) =>
        new()
        {
            Command = (ushort)command,
            Param1 = param1,
            Param2 = param2,
            Frame = MavFrame.NoPosition,
            Autocontinue = 1,
        };

    public static MissionItemInt At(MavCommand command, Location place, double heightM, byte frame) =>
        Plain(command) with
        {
            Param4 = AnyYaw,
            X = Units.ToDegreesE7(place.LatitudeDeg),
            Y = Units.ToDegreesE7(place.LongitudeDeg),
            Z = (float)heightM,
            Frame = frame,
        };

    public static MissionItemInt At(MavCommand command, PathPoint point, FlightPath path) =>
        At(command, point.Location, point.HeightM, path.Frame);

    /// <summary>At the path's end. Its height only tells PX4 where to slow down: every autopilot sinks until it touches.</summary>
    public static MissionItemInt Landing(MavCommand command, FlightPath path) =>
        At(command, path.Points[^1].Location, path.EndGroundM, path.Frame == MavFrame.AboveSea ? path.Frame : MavFrame.AboveHome);

    /// <summary>Whether an item that was read back from the autopilot is the one that was sent.</summary>
    public static bool IsStoredAs(this MissionItemInt sent, MissionItemInt stored)
    {
        var hasSamePlace =
            sent.Frame == MavFrame.NoPosition
            || (
                sent.X == stored.X
                && sent.Y == stored.Y
                && Math.Abs(sent.Z - stored.Z) <= HeightToleranceM
                && sent.Frame == MavFrame.WithoutAlias(stored.Frame)
            );

        // Of a parameter that is left at 0, an autopilot may give its default. For a gripper, 0 is what opens it.
        bool IsKept(float given, float kept) =>
            (given == 0 && sent.Command != (ushort)MavCommand.Gripper) || Math.Abs(given - kept) < ParameterTolerance;

        return sent.Command == stored.Command
            && hasSamePlace
            && IsKept(sent.Param1, stored.Param1)
            && IsKept(sent.Param2, stored.Param2);
    }
}
