using System.Diagnostics;

namespace ClusterFarm.Comm;

/// <summary>How a rank leaves: all agree on one exit status and one speaker, and after a failure no one waits long for that.</summary>
internal sealed class Departure(Communicator communicator, Failure? failure, Action<string> report)
{
    private const long FailedBit = 1L << 62;

    // Many ranks on few cores take longer to notice a failure.
    private readonly TimeSpan patience = TimeSpan.FromSeconds(Math.Min(3 + 0.2 * communicator.Size, 15));
    private long? failedSince;

    /// <summary>Returns the exit status of all ranks: that of the lowest failed rank, which reports, or else the largest.</summary>
    /// <exception cref="TimeoutException">A rank has failed and another does not answer.</exception>
    public int Agree(int exitCode)
    {
        communicator.BeginLeaving(this, failure);
        var mine = failure is null
            ? (byte)exitCode
            : FailedBit | ((long)(communicator.Size - communicator.Rank) << 8) | (byte)failure.ExitCode;
        var agreed = communicator.Leave(mine);
        if (failure is not null && agreed == mine)
        {
            report(failure.Message);
        }

        return (byte)agreed;
    }

    /// <summary>Gives up when a failure is long past. The rank that has the message gives up first.</summary>
    public void CheckPatience()
    {
        if (communicator.FirstFailure is not { } first)
        {
            return;
        }

        var speaks = first.Rank == communicator.Rank;
        if (Stopwatch.GetElapsedTime(failedSince ??= Stopwatch.GetTimestamp()) > (speaks ? patience : 3 * patience))
        {
            if (speaks)
            {
                report(failure!.Message);
            }

            throw new TimeoutException();
        }
    }
}
