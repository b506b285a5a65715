namespace Rspd.Planning;

/// <summary>What one simulated epoch or mission earned, net of the loss cost, and how many drones it lost.</summary>
internal readonly record struct Sample(double Reward, int Losses);
