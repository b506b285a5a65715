using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;
using Rspd.Testing;

namespace Rspd.EndToEnd.Tests;

/// <summary>A real process, which is killed if it outlives its test.</summary>
internal sealed class Running : IDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _error = new();
    private bool _isDisposed;

    public Running(string program, params IEnumerable<string> args)
    {
        _process = new Process
        {
            StartInfo = new(program, args) { RedirectStandardOutput = true, RedirectStandardError = true },
        };
        _process.OutputDataReceived += (_, line) => Append(_output, line.Data);
        _process.ErrorDataReceived += (_, line) => Append(_error, line.Data);
        _process.Start();
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public string Output => Read(_output);

    public string Error => Read(_error);

    /// <summary>Runs a program to its end, which must be a success, and returns its output.</summary>
    public static async Task<string> OutputAsync(string program, params IEnumerable<string> args)
    {
        using var running = new Running(program, args);
        await running.SucceedsAsync();
        return running.Output;
    }

    public async Task<int> ExitAsync()
    {
        await _process.WaitForExitAsync(Patience.Token);
        return _process.ExitCode;
    }

    public async Task SucceedsAsync() => Assert.True(await ExitAsync() == 0, Output + Error);

    /// <summary>Waits for the error stream to match.</summary>
    public async Task<Match> SaysAsync(string pattern) =>
        Regex.Match(await Patience.UntilAsync(() => Task.FromResult(Error), text => Regex.IsMatch(text, pattern)), pattern);

    public Task SignalAsync(string signal) => OutputAsync("bash", "-c", $"kill -{signal} {Id}");

    public void Dispose()
    {
        if (!_isDisposed)
        {
            _isDisposed = true;
            _process.Kill(entireProcessTree: true);
            _process.WaitForExit();
            _process.Dispose();
        }
    }

    private static void Append(StringBuilder text, string? line)
    {
        lock (text)
        {
            text.Append(line is null ? "" : line + "\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}
