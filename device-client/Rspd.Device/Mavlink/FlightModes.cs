namespace Rspd.Device.Mavlink;

/// <summary>One kind of aircraft's values of a heartbeat's custom mode. The same number means another mode on another kind.</summary>
/// <param name="Mission">Flies the mission.</param>
/// <param name="Returns">Fly home, or land.</param>
/// <param name="Standby">In which a crew can arm it by any means, and it then stays on the ground.</param>
/// <param name="OtherStandbys">Do as well, so a crew that has chosen one keeps it. Null if all do but the mission and the returns.</param>
/// <param name="SelfArming">In which the client arms it.</param>
internal sealed record FlightModes(uint Mission, uint[] Returns, uint Standby, uint[]? OtherStandbys, uint SelfArming)
{
    public static FlightModes ArduCopter { get; } =
        new(
            CopterMode.Auto,
            [CopterMode.Rtl, CopterMode.Land, CopterMode.SmartRtl, CopterMode.AutoRtl],
            CopterMode.Loiter,
            [CopterMode.Stabilize, CopterMode.AltHold, CopterMode.Guided, CopterMode.PosHold],
            CopterMode.Guided
        );

    public static FlightModes QuadPlane { get; } =
        new(
            PlaneMode.Auto,
            [PlaneMode.Rtl, PlaneMode.QLand, PlaneMode.QRtl, PlaneMode.LoiterToQLand],
            PlaneMode.QLoiter,
            [PlaneMode.QStabilize, PlaneMode.QHover],
            PlaneMode.QLoiter
        );

    public static FlightModes Px4 { get; } = new(Px4Mode.Mission, [Px4Mode.Rtl, Px4Mode.Land], Px4Mode.Hold, null, Px4Mode.Hold);

    /// <summary>Whether the aircraft never stands still in it.</summary>
    public bool Moves(uint mode) => mode == Mission || Returns.Contains(mode);

    public bool IsStandby(uint mode) => mode == Standby || (OtherStandbys?.Contains(mode) ?? !Moves(mode));

    private static class CopterMode
    {
        public const uint Stabilize = 0;
        public const uint AltHold = 2;
        public const uint Auto = 3;
        public const uint Guided = 4;
        public const uint Loiter = 5;
        public const uint Rtl = 6;
        public const uint Land = 9;
        public const uint PosHold = 16;
        public const uint SmartRtl = 21;
        public const uint AutoRtl = 27;
    }

    private static class PlaneMode
    {
        public const uint Auto = 10;
        public const uint Rtl = 11;
        public const uint QStabilize = 17;
        public const uint QHover = 18;
        public const uint QLoiter = 19;
        public const uint QLand = 20;
        public const uint QRtl = 21;
        public const uint LoiterToQLand = 25;
    }

    /// <summary>The third byte is the main mode, in which 4 is automatic, and the fourth is the submode.</summary>
    private static class Px4Mode
    {
        public const uint Hold = 0x0304_0000;
        public const uint Mission = 0x0404_0000;
        public const uint Rtl = 0x0504_0000;
        public const uint Land = 0x0604_0000;
    }
}
