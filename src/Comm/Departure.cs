using System.Buffers;
using System.Diagnostics;

namespace ClusterFarm.Comm;

/// <summary>How a rank leaves: all agree on one exit status and one speaker, and after a failure no one waits long for that.</summary>
internal sealed class Departure(Endpoint endpoint, Communicator world, Failure? failure, Action<string> report)
{
    /// <summary>Above every exit status.</summary>
    private const long FailedBit = 1 << 8;

    // Many ranks on few cores take longer to notice a failure.
    private readonly TimeSpan patience = TimeSpan.FromSeconds(Math.Min(3 + 0.2 * world.Size, 15));
    private long? failedSince;

    /// <summary>Returns the exit status of all ranks: that of the lowest failed rank, which reports, or else the largest.</summary>
    /// <exception cref="TimeoutException">A rank has failed and another does not answer.</exception>
    public int Agree(int exitCode)
    {
        (endpoint.Departure, world.IdleWork) = (this, null);
        Announce();
        endpoint.Await(this, static departure => departure.TryCloseGroups());

        // One sum tells each rank how many messages it has been sent, and how every rank has ended.
        long[] sums = [.. endpoint.Sent, .. new long[world.Size]];
        sums[world.Size + world.Rank] = failure is null ? (byte)exitCode : FailedBit | (byte)failure.ExitCode;
        world.Sum(sums);
        Drain(expected: sums[world.Rank]);

        var endings = sums[world.Size..];
        var speaker = Array.FindIndex(endings, ending => ending >= FailedBit);
        if (speaker == world.Rank)
        {
            report(failure!.Message);
        }

        return (byte)(speaker >= 0 ? endings[speaker] : endings.Max());
    }

    /// <summary>Gives up when a failure is long past. The rank that has the message gives up first.</summary>
    public void CheckPatience()
    {
        if (endpoint.FirstFailure is not { } first)
        {
            return;
        }

        var speaks = first.Rank == world.Rank;
        if (Stopwatch.GetElapsedTime(failedSince ??= Stopwatch.GetTimestamp()) > (speaks ? patience : 3 * patience))
        {
            if (speaks)
            {
                report(failure!.Message);
            }

            throw new TimeoutException();
        }
    }

    /// <summary>Tells the other ranks that this one has failed, unless a lower rank has told them the same already.</summary>
    private void Announce()
    {
        endpoint.Collect();
        if (failure is null || endpoint.FirstFailure?.Rank < world.Rank)
        {
            return;
        }

        endpoint.FirstFailure = (world.Rank, failure.ExitCode);
        for (var distance = 1; distance < world.Size; distance++)
        {
            var notice = world.Rent();
            notice.Write([(byte)failure.ExitCode]);
            world.Send((world.Rank + distance) % world.Size, Tag.Failed, notice);
        }
    }

    /// <summary>All groups are closed side by side, since other ranks may be waiting in any of them.</summary>
    private bool TryCloseGroups()
    {
        var closed = true;

        // A split that was under way adds a group.
        for (var index = 0; index < endpoint.Groups.Count; index++)
        {
            closed &= endpoint.Groups[index].TryClose();
        }

        return closed;
    }

    /// <summary>Waits until every message to or from this rank has arrived, read or not: MPI may not be shut down before.</summary>
    private void Drain(long expected)
    {
        endpoint.Await(endpoint, each => each.Received == expected);

        // A last word each way on every connection that was used, so that both of its ends take part in closing it.
        var partners = Enumerable.Range(0, world.Size).Where(rank => endpoint.Partners[rank]).ToList();
        partners.ForEach(rank => world.Send(rank, Tag.Leaving, world.Rent()));
        partners.ForEach(rank => world.Receive(rank, Tag.Leaving).Dispose());
        endpoint.Await(endpoint.Transport, static transport => !transport.IsBusy);
    }
}
