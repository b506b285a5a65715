namespace Rspd.Server.Hosting;

/// <summary>Where a moment falls in a certificate's life.</summary>
internal enum CertificateState
{
    NotYetValid,
    Valid,

    /// <summary>Still valid, and overdue for renewal.</summary>
    Expiring,
    Expired,
}
