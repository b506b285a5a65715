using Rspd.Testing;

namespace Rspd.Cli.Tests;

/// <summary>Runs the tool as its entry point does.</summary>
public abstract class CliTest
{
    protected static string Small { get; } = Repository.File("examples/small.json");

    protected static async Task<(int Code, string Output, string Error)> RunAsync(params string[] args)
    {
        var (output, error) = (new StringWriter(), new StringWriter());
        var code = await Program.RunAsync(args, output, TextWriter.Synchronized(error), Patience.Token);
        return (code, output.ToString(), error.ToString());
    }

    protected static async Task<string> OutputAsync(params string[] args)
    {
        var (code, output, error) = await RunAsync(args);
        Assert.True(code == 0, error);
        return output;
    }

    /// <summary>Asserts the exit code, an empty output and no stack trace, and returns the message.</summary>
    protected static async Task<string> ErrorAsync(int expectedCode, params string[] args)
    {
        var (code, output, error) = await RunAsync(args);
        Assert.Equal((expectedCode, ""), (code, output));
        Assert.DoesNotContain("Exception", error);
        return error;
    }
}
