namespace Rspd.Device.Mavlink.Checks;

/// <summary>Reads the autopilot's fence from its parameters and its list of shapes, and again from time to time.</summary>
internal sealed class FenceReader(Autopilot autopilot, ParameterTable parameters)
{
    // The bits of ArduPilot's FENCE_TYPE, and one of its FENCE_OPTIONS.
    private const int MaxHeightBit = 0;
    private const int RadiusBit = 1;
    private const int ShapesBit = 2;
    private const int MinHeightBit = 3;
    private const int UnionBit = 1;

    // A lower GF_ACTION only warns.
    private const int Px4FirstEnforcing = 2;

    private static readonly TimeSpan ReadAgainAfter = TimeSpan.FromSeconds(15);

    private DownloadExchange? _download;
    private List<MissionItemInt>? _items;
    private TimeSpan _downloadAt;
    private FenceLimits? _limits;
    private Fence? _fence;

    public static string[] ParameterNames(Aircraft aircraft) =>
        aircraft.IsArduPilot
            ?
            [
                "FENCE_ENABLE",
                "FENCE_AUTOENABLE",
                "FENCE_ACTION",
                "FENCE_TYPE",
                "FENCE_OPTIONS",
                "FENCE_RADIUS",
                "FENCE_ALT_MAX",
                "FENCE_ALT_MIN",
            ]
            : ["GF_ACTION", "GF_MAX_HOR_DIST", "GF_MAX_VER_DIST"];

    public void Handle(Frame frame) => _download?.Handle(frame);

    /// <summary>Has the shapes read afresh before they are used again.</summary>
    public void Forget()
    {
        _items = null;
        _download = null;
        _downloadAt = TimeSpan.Zero;
    }

    /// <summary>Null until it is known. The parameters must have been read.</summary>
    public Fence? Read(Aircraft aircraft)
    {
        var limits = aircraft.IsArduPilot ? ArduPilotLimits() : Px4Limits();
        if (limits.HasShapes)
        {
            Download();
        }

        if ((limits.HasShapes ? _items : []) is not { } items)
        {
            return null;
        }

        if (_fence is null || limits != _limits)
        {
            _limits = limits;
            _fence = new Fence(limits, items);
        }

        return _fence;
    }

    private void Download()
    {
        if (autopilot.Now >= _downloadAt)
        {
            _download ??= new DownloadExchange(autopilot.Link, MavMissionType.Fence);
        }

        if (_download?.Poll() is not { } result)
        {
            return;
        }

        _items = result == IExchange.Accepted ? _download.Items : null;
        _fence = null;
        _download = null;
        _downloadAt = autopilot.Now + ReadAgainAfter;
    }

    /// <summary>A fence that only reports does not end a trip. One that turns itself on after take-off does.</summary>
    private FenceLimits ArduPilotLimits()
    {
        var isOn = (parameters["FENCE_ENABLE"] > 0 || parameters["FENCE_AUTOENABLE"] > 0) && parameters["FENCE_ACTION"] != 0;
        bool Has(int bit) => isOn && parameters.HasBit("FENCE_TYPE", bit);
        double? Limit(int bit, string name) => Has(bit) ? parameters[name] : null;

        return new FenceLimits(
            Limit(RadiusBit, "FENCE_RADIUS") ?? double.PositiveInfinity,
            Limit(MaxHeightBit, "FENCE_ALT_MAX") ?? double.PositiveInfinity,
            Limit(MinHeightBit, "FENCE_ALT_MIN") ?? double.NegativeInfinity,
            Has(ShapesBit),
            isOn && parameters.HasBit("FENCE_OPTIONS", UnionBit)
        );
    }

    private FenceLimits Px4Limits()
    {
        double Limit(string name) => parameters[name] is > 0 and { } metres ? metres : double.PositiveInfinity;

        return parameters["GF_ACTION"] >= Px4FirstEnforcing
            ? new FenceLimits(Limit("GF_MAX_HOR_DIST"), Limit("GF_MAX_VER_DIST"), HasShapes: true)
            : new FenceLimits();
    }
}
