namespace Rspd.Planning;

/// <summary>
/// How many missions earned from <paramref name="Low"/> up to <paramref name="High"/>, which only the last bin includes.
/// </summary>
/// <param name="Low">The bin's lower edge.</param>
/// <param name="High">The bin's upper edge.</param>
/// <param name="Count">The missions in it.</param>
public sealed record HistogramBin(double Low, double High, int Count);
