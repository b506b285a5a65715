using System.Text;
using Rspd.Planning;
using Instance = Rspd.V1.Instance;

namespace Rspd.Files.Tests;

public abstract class ImportTest
{
    private protected static ImportOptions Usual { get; } =
        new()
        {
            Overrides = new()
            {
                EpochCount = 3,
                Depot = new() { LatitudeDeg = -2.079, LongitudeDeg = 29.78 },
            },
            LossCost = 100,
            Geography = new() { LossPerKm = 2e-5 },
        };

    protected List<string> Notes { get; } = [];

    private protected Instance Read(byte[] bytes, ImportOptions? options = null) =>
        new Importer(options ?? Usual, Notes.Add).Read(new InputFile("sites", bytes));

    private protected Instance Read(string text, ImportOptions? options = null) => Read(Encoding.UTF8.GetBytes(text), options);

    private protected string Refusal(byte[] bytes, ImportOptions? options = null) =>
        Assert.Throws<InvalidInputException>(() => Read(bytes, options)).Message;

    private protected string Refusal(string text, ImportOptions? options = null) =>
        Refusal(Encoding.UTF8.GetBytes(text), options);
}
