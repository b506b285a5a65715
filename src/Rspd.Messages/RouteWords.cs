using Rspd.V1;

namespace Rspd.Messages;

/// <summary>Routes as people read them. Users' text in them has yet to be made printable.</summary>
public static class RouteWords
{
    /// <summary>Why it is left out and when, in words that follow the site's name.</summary>
    public static string InWords(this UnreachableSite site) =>
        site switch
        {
            { HasFirstEpoch: true } =>
                $"{site.Cause}, {Words.InEpochs(site.FirstEpoch, site.HasLastEpoch ? site.LastEpoch : null)}",
            { HasLastEpoch: true } => $"{site.Cause}, up to epoch {site.LastEpoch}",
            _ => site.Cause,
        };
}
