using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Rspd.Server.Hosting;

/// <summary>A certificate with its key and its intermediates, ready for a handshake.</summary>
internal sealed class ServerCertificate
{
    private const string PemStart = "-----BEGIN CERTIFICATE-----";
    private const string ServerAuthenticationOid = "1.3.6.1.5.5.7.3.1";

    // Automatic renewal comes with a third of the life left, or more. So a short-lived certificate that is renewed in time is
    // never called expiring.
    private const double ExpiringShareOfLife = 0.25;

    private static readonly TimeSpan LongestExpiring = TimeSpan.FromDays(30);

    private readonly DateTimeOffset _notBefore;
    private readonly DateTimeOffset _notAfter;

    private ServerCertificate(X509Certificate2 certificate, X509Certificate2Collection chain)
    {
        _notBefore = certificate.NotBefore.ToUniversalTime();
        _notAfter = certificate.NotAfter.ToUniversalTime();
        Context = SslStreamCertificateContext.Create(certificate, chain);
    }

    public SslStreamCertificateContext Context { get; }

    /// <exception cref="CryptographicException">The texts are not a whole certificate for a server, and a key.</exception>
    /// <exception cref="ArgumentException">The key is another certificate's.</exception>
    public static ServerCertificate FromPem(string certificatePem, string keyPem)
    {
        var chain = new X509Certificate2Collection();
        chain.ImportFromPem(certificatePem);

        // The import passes over a certificate that has no end, which would leave clients without that intermediate.
        if (certificatePem.AsSpan().Count(PemStart) > chain.Count)
        {
            throw new CryptographicException("A certificate in the file is cut short or damaged.");
        }

        using var withKey = X509Certificate2.CreateFromPem(certificatePem, keyPem);
        if (!IsForServers(withKey))
        {
            throw new CryptographicException("The certificate's extended key usage does not include server authentication.");
        }

        // Windows cannot serve with a key that was read from PEM until it has been through PKCS #12.
        var certificate = X509CertificateLoader.LoadPkcs12(withKey.Export(X509ContentType.Pkcs12), null);
        return new ServerCertificate(certificate, chain);
    }

    public bool MatchesHostname(string host) => Context.TargetCertificate.MatchesHostname(host);

    public bool IsValidAt(DateTimeOffset time) => StateAt(time) is CertificateState.Valid or CertificateState.Expiring;

    /// <summary>It is expiring in its last 30 days, or in the last quarter of its life if that is shorter.</summary>
    public CertificateState StateAt(DateTimeOffset time)
    {
        if (time < _notBefore)
        {
            return CertificateState.NotYetValid;
        }

        if (time > _notAfter)
        {
            return CertificateState.Expired;
        }

        var left = _notAfter - time;
        var life = _notAfter - _notBefore;
        var isExpiring = left < LongestExpiring && left < life * ExpiringShareOfLife;
        return isExpiring ? CertificateState.Expiring : CertificateState.Valid;
    }

    /// <summary>Words to follow "the certificate". They hold nothing that a handshake does not show.</summary>
    public string Describe(CertificateState state) =>
        state switch
        {
            CertificateState.NotYetValid => $"is not valid until {_notBefore:u}",
            CertificateState.Expiring => $"expires soon, at {_notAfter:u}",
            CertificateState.Expired => $"expired at {_notAfter:u}",
            _ => $"is valid until {_notAfter:u}",
        };

    /// <summary>A certificate that lists no usages may be used for any.</summary>
    private static bool IsForServers(X509Certificate2 certificate) =>
        certificate
            .Extensions.OfType<X509EnhancedKeyUsageExtension>()
            .All(extension => extension.EnhancedKeyUsages.Cast<Oid>().Any(usage => usage.Value == ServerAuthenticationOid));
}
