namespace ClusterFarm.Comm.Collectives;

/// <summary>
/// The course of collective operations among some ranks. MPI can neither cancel a collective nor shut down with one under way, and a
/// rank that has failed does not know which one the others are in. So every operation opens with the same meeting, a sum of a
/// <see cref="Collectives.Tally"/>, and a rank that leaves comes to meetings to say so. Data move only after a meeting that no one left by.
/// </summary>
internal sealed class Group
{
    private readonly Endpoint endpoint;
    private readonly ICollectives ranks;

    // Threads read each other's contributions until the next meeting, so two are used in turn.
    private Contribution current;
    private Contribution next;
    private bool isMeeting;
    private bool isClosed;

    public Group(Endpoint endpoint, ICollectives ranks)
    {
        (this.endpoint, this.ranks) = (endpoint, ranks);
        var pool = endpoint.Transport.Pool;
        (current, next, Delivery) = (new(ranks.Size, pool), new(ranks.Size, pool), new(ranks.Size, pool));
        endpoint.Groups.Add(this);
    }

    public Tally Tally { get; } = new();

    public Delivery Delivery { get; }

    /// <summary>Opens an operation. The caller fills in the contribution and the tally's values, and starts the meeting.</summary>
    public Contribution Begin(Pattern pattern)
    {
        if (isMeeting)
        {
            throw new InvalidOperationException("A collective operation was called while another was unfinished.");
        }

        next.Pattern = pattern;
        next.Bytes.Clear();
        Array.Clear(Tally.Words);
        return next;
    }

    public void StartMeeting()
    {
        (current, next) = (next, current);
        Tally.Notice = ranks.Offer(current);
        ranks.StartSum(Tally.Words);
        isMeeting = true;
    }

    /// <summary>Whether all ranks have come, and the tally is summed.</summary>
    public bool HasMet()
    {
        isMeeting = isMeeting && !ranks.IsSummed();
        return !isMeeting;
    }

    /// <summary>Moves the data. It takes no idle work and heeds no failure, since every rank is here and needs this one.</summary>
    public void Deliver()
    {
        Delivery.Bytes.Clear();
        Delivery.Messages.Clear();
        switch (current.Pattern)
        {
            case Pattern.Sum:
                ranks.StartSum(current.Integers);
                endpoint.Await(ranks, static each => each.IsSummed());
                break;
            case Pattern.AllToAll:
                ranks.AllToAll(current, Tally.Notice, Delivery);
                break;
            case Pattern.Broadcast:
                ranks.Broadcast(current, Tally.Notice, Delivery);
                break;
            case Pattern.Gather or Pattern.AllGather:
                Array.Clear(Delivery.Starts);
                ranks.Gather(current, Delivery);
                break;
            case Pattern.Split:
                _ = new Group(endpoint, ranks.Split(current));
                break;
        }
    }

    /// <summary>Takes this rank's leave as far as it can without waiting for a meeting; true once all ranks have taken theirs.</summary>
    public bool TryClose()
    {
        while (!isClosed)
        {
            if (!isMeeting)
            {
                Begin(Pattern.Meeting);
                (Tally.Leaving, Tally.AfterFailure) = (1, endpoint.FirstFailure is null ? 0 : 1);
                StartMeeting();
            }

            if (!HasMet())
            {
                return false;
            }

            if (Tally.Leaving == 0)
            {
                // A failure drew this rank away from a meeting that all had come to, and the others have gone on.
                Deliver();
            }

            isClosed = Tally.Leaving == ranks.Size;
        }

        return true;
    }
}
