namespace Rspd.Commands;

public enum ExitCode
{
    Done = 0,
    Failed = 1,
    BadInput = 2,
}
