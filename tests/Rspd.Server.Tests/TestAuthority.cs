using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Rspd.Server.Tests;

/// <summary>A private root, which issues through an intermediate. A client that has only the root needs the whole chain.</summary>
internal sealed class TestAuthority : IDisposable
{
    public const string ServerUsage = "1.3.6.1.5.5.7.3.1";
    public const string ClientUsage = "1.3.6.1.5.5.7.3.2";

    private static readonly DateTimeOffset Start = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
    private static readonly DateTimeOffset End = new(2200, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly X509Certificate2 _intermediate;

    public TestAuthority()
    {
        using var rootKey = NewKey();
        using var root = AuthorityRequest("root", rootKey).CreateSelfSigned(Start, End);
        using var key = NewKey();
        using var intermediate = AuthorityRequest("intermediate", key).Create(root, Start, End, NewSerial());
        _intermediate = intermediate.CopyWithPrivateKey(key);
        RootPem = root.ExportCertificatePem();
    }

    public string RootPem { get; }

    /// <summary>A certificate for the name, and for 127.0.0.1.</summary>
    public Pair Issue(string name, DateTimeOffset notBefore, DateTimeOffset notAfter, string usage = ServerUsage)
    {
        using var key = NewKey();
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName(name);
        names.AddIpAddress(IPAddress.Loopback);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new Oid(usage)], critical: false));
        using var certificate = request.Create(_intermediate, notBefore, notAfter, NewSerial());
        var chainPem = $"{certificate.ExportCertificatePem()}\n{_intermediate.ExportCertificatePem()}\n";
        return new Pair(chainPem, key.ExportPkcs8PrivateKeyPem());
    }

    public void Dispose() => _intermediate.Dispose();

    private static ECDsa NewKey() => ECDsa.Create(ECCurve.NamedCurves.nistP256);

    private static byte[] NewSerial() => Guid.NewGuid().ToByteArray();

    private static CertificateRequest AuthorityRequest(string name, ECDsa key)
    {
        // The runtime remembers intermediates by name, so no two authorities share one.
        var request = new CertificateRequest($"CN={name} {Guid.NewGuid():N}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        return request;
    }

    /// <summary>The texts of a certificate file and its key file.</summary>
    public sealed record Pair(string ChainPem, string KeyPem);
}
