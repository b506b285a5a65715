namespace Rspd.Simulation.Tests;

/// <summary>How often things go wrong, each as a chance per occasion. The default is never.</summary>
internal sealed class Faults
{
    public double MessageDrop { get; set; }

    public double MessageDuplicate { get; set; }

    public double MessageDelay { get; set; }

    public double PowerCut { get; set; }

    public double DiskFailure { get; set; }

    public double StoreFailure { get; set; }

    public double SlowPlanning { get; set; }

    public double OrderAbort { get; set; }

    public void Draw(World world)
    {
        double Sometimes(double most) => world.Chance(0.7) ? most * world.Random.NextDouble() : 0;

        MessageDrop = Sometimes(0.03);
        MessageDuplicate = Sometimes(0.1);
        MessageDelay = Sometimes(0.05);
        PowerCut = Sometimes(0.01);
        DiskFailure = Sometimes(0.005);
        StoreFailure = Sometimes(0.01);
        SlowPlanning = Sometimes(0.2);
    }

    public void End() =>
        MessageDrop = MessageDuplicate = MessageDelay = PowerCut = DiskFailure = StoreFailure = SlowPlanning = OrderAbort = 0;
}
