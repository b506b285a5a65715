namespace Rspd.Device.Mavlink;

/// <summary>A request to the autopilot that repeats itself until it is answered. It is given every frame, and polled.</summary>
internal interface IExchange
{
    /// <summary>The code of success, for commands and uploads alike.</summary>
    const int Accepted = 0;

    void Handle(Frame frame);

    /// <summary>Sends what is due. Returns the autopilot's result code, or null until there is one.</summary>
    int? Poll();
}
