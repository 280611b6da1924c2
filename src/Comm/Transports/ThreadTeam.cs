using ClusterFarm.Comm.Collectives;

namespace ClusterFarm.Comm.Transports;

/// <summary>Ranks that are threads of this process. A message changes hands without being copied.</summary>
internal sealed class ThreadTeam
{
    private readonly Member[] members;
    private readonly TaskCompletionSource<int> outcome = new();
    private readonly ThreadCollectives.Table table;
    private int running;

    public ThreadTeam(int size)
    {
        running = size;
        members = new Member[size];
        for (var rank = 0; rank < size; rank++)
        {
            members[rank] = new(this, rank);
        }

        table = new([.. members.Select(member => (Action)member.Wake)]);
    }

    public ITransport this[int rank] => members[rank];

    public void Finished(int exitCode)
    {
        if (Interlocked.Decrement(ref running) == 0)
        {
            outcome.TrySetResult(exitCode);
        }
    }

    /// <summary>Waits until all ranks have finished or one has aborted.</summary>
    public int WaitForExitCode() => outcome.Task.Result;

    private sealed class Member(ThreadTeam team, int rank) : ITransport
    {
        private const int LongestSleepMilliseconds = 100;

        private readonly object bell = new();

        /// <summary>A lock-free stack: the newest message first.</summary>
        private Message? inbox;
        private int sleeping;
        private int woken;

        public int Rank => rank;

        public int Size => team.members.Length;

        public MessagePool Pool { get; } = new();

        public bool IsBusy => false;

        public ICollectives JoinWorld(Endpoint endpoint) => new ThreadCollectives(team.table, rank);

        public void Send(int to, Message message) => team.members[to].Deliver(message);

        public void Progress(ref MessageQueue arrivals)
        {
            if (Volatile.Read(ref inbox) is null)
            {
                return;
            }

            Message? oldest = null;
            for (var message = Interlocked.Exchange(ref inbox, null); message is not null;)
            {
                var older = message.Next;
                message.Next = oldest;
                (oldest, message) = (message, older);
            }

            while (oldest is not null)
            {
                var newer = oldest.Next;
                arrivals.Enqueue(oldest);
                oldest = newer;
            }
        }

        public void Sleep(TimeSpan duration)
        {
            lock (bell)
            {
                Interlocked.Exchange(ref sleeping, 1);
                if (Interlocked.Exchange(ref woken, 0) == 0 && Volatile.Read(ref inbox) is null)
                {
                    Monitor.Wait(bell, LongestSleepMilliseconds);
                }

                sleeping = 0;
            }
        }

        public void Abort(int exitCode) => team.outcome.TrySetResult(exitCode);

        /// <summary>Ends this member's sleep, or its next one.</summary>
        public void Wake()
        {
            Interlocked.Exchange(ref woken, 1);
            Ring();
        }

        private void Deliver(Message message)
        {
            Message? newest;
            do
            {
                message.Next = newest = Volatile.Read(ref inbox);
            }
            while (Interlocked.CompareExchange(ref inbox, message, newest) != newest);

            Ring();
        }

        private void Ring()
        {
            if (Volatile.Read(ref sleeping) == 1)
            {
                lock (bell)
                {
                    Monitor.Pulse(bell);
                }
            }
        }
    }
}
