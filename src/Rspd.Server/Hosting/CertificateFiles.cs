using System.Security.Cryptography;

namespace Rspd.Server.Hosting;

/// <summary>The files of <c>--tls-cert</c> and <c>--tls-key</c>, and the certificate from them that is in use.</summary>
/// <remarks>
/// A change is told by the files' content. Times and change notifications miss a swapped link, and some network disks.
/// </remarks>
internal sealed class CertificateFiles
{
    private readonly string _certificatePath;
    private readonly string _keyPath;
    private volatile ServerCertificate _inUse;
    private Reading _latest;

    /// <exception cref="StartupException">The files cannot be read as a certificate and its key.</exception>
    public CertificateFiles(string certificatePath, string keyPath)
    {
        _certificatePath = certificatePath;
        _keyPath = keyPath;
        _latest = Read(previous: null);
        _inUse = _latest.Certificate ?? throw new StartupException(CannotUse(_latest.Problem));
    }

    /// <summary>What a new connection is shown. May be read on any thread.</summary>
    public ServerCertificate InUse => _inUse;

    /// <summary>Reads the files again, and takes up what they hold. Returns why it cannot, or null. One call at a time.</summary>
    public string? Refresh(DateTimeOffset now)
    {
        _latest = Read(_latest);
        if (_latest.Certificate is not { } certificate)
        {
            return CannotUse(_latest.Problem);
        }

        // Clients would refuse it. One that was issued ahead of its time is taken up by a later call.
        if (_inUse.IsValidAt(now) && !certificate.IsValidAt(now))
        {
            return CannotUse($"The certificate {certificate.Describe(certificate.StateAt(now))}.");
        }

        _inUse = certificate;
        return null;
    }

    private string CannotUse(string? cause) => $"Cannot use --tls-cert {_certificatePath} with --tls-key {_keyPath}: {cause}";

    private Reading Read(Reading? previous)
    {
        Content? content = null;
        try
        {
            content = new Content(File.ReadAllText(_certificatePath), File.ReadAllText(_keyPath));
            if (content == previous?.Content)
            {
                return previous;
            }

            return new Reading(content, ServerCertificate.FromPem(content.CertificatePem, content.KeyPem), Problem: null);
        }
        catch (Exception failure)
            when (failure is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            return new Reading(content, Certificate: null, failure.Message);
        }
    }

    private sealed record Content(string CertificatePem, string KeyPem);

    /// <summary>What the files held, if they could be read, and either their certificate or what is wrong with them.</summary>
    private sealed record Reading(Content? Content, ServerCertificate? Certificate, string? Problem);
}
