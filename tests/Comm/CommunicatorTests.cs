using System.Buffers;
using System.Collections.Concurrent;
using ClusterFarm.Comm;

namespace ClusterFarm.Tests.Comm;

public class CommunicatorTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(33)]
    public void A_sparse_exchange_delivers_what_was_addressed_and_joins_the_flags_round_after_round(int size) => RunAll(size, world =>
    {
        static bool Sends(int round, int from, int to) => new Random(round * 10_000 + from * 100 + to).Next(3) == 0;

        var outgoing = new Message?[size];
        List<Message> incoming = [];
        for (var round = 0; round < 12; round++)
        {
            foreach (var to in Enumerable.Range(0, size).Where(to => Sends(round, world.Rank, to)))
            {
                outgoing[to] = Filled(world, (byte)round, (byte)world.Rank, (byte)to);
            }

            var flags = world.Rank == round % size ? 1 << round : world.Rank == size - 1 ? 1 << 31 : 0;
            world.AllToAll(Tag.Planes, outgoing, incoming, ref flags);

            Assert.Equal((1 << round) | (round % size == size - 1 ? 0 : 1 << 31), flags);
            Assert.All(outgoing, Assert.Null);
            Assert.Equal(Enumerable.Range(0, size).Where(from => Sends(round, from, world.Rank)), incoming.Select(each => each.Source));
            Assert.All(incoming, each => Assert.Equal([(byte)round, (byte)each.Source, (byte)world.Rank], each.Memory.ToArray()));
            incoming.ForEach(each => each.Dispose());
        }
    });

    [Fact]
    public void Messages_keep_their_order_within_a_tag_and_their_content_as_they_grow() => RunAll(2, world =>
    {
        var content = new byte[100_000];
        new Random(1).NextBytes(content);
        var large = world.Rent();
        foreach (var chunk in content.Chunk(777))
        {
            large.Write(chunk);
        }

        var other = 1 - world.Rank;
        world.Send(other, Tag.Field, large);
        world.Send(other, Tag.Row, Filled(world, 1));
        world.Send(other, Tag.Field, world.Rent());

        Assert.Equal([1], world.Receive(other, Tag.Row).Memory.ToArray());
        Assert.Equal(content, world.Receive(other, Tag.Field).Memory.ToArray());
        Assert.Equal(0, world.Receive(other, Tag.Field).Length);
        Assert.Equal((3, 100_001), (world.MessagesSent, world.BytesSent));
    });

    [Fact]
    public void No_rank_passes_a_barrier_before_all_have_reached_it()
    {
        var arrived = 0;
        RunAll(6, world =>
        {
            Thread.Sleep(world.Rank * 5);
            Interlocked.Increment(ref arrived);
            world.Barrier();
            Assert.Equal(6, arrived);
        });
    }

    [Fact]
    public void A_waiting_rank_does_its_idle_work() => RunAll(2, world =>
    {
        if (world.Rank == 0)
        {
            // The answer comes only after the last piece of work has asked for it.
            var pieces = 0;
            world.IdleWork = new Work(() =>
            {
                if (++pieces == 5)
                {
                    world.Send(1, Tag.Control, world.Rent());
                }

                return pieces < 5;
            });
            Assert.Equal(1, world.Receive(1, Tag.Control).Source);
        }
        else
        {
            world.Send(0, Tag.Control, world.Receive(0, Tag.Control));
        }
    });

    [Fact]
    public void A_warm_exchange_allocates_nothing() => RunAll(3, world =>
    {
        var outgoing = new Message?[3];
        List<Message> incoming = [];

        // How many messages are in flight at once depends on timing, so the pool is filled beyond the most that there can be.
        var spares = Enumerable.Range(0, 16).Select(_ => Filled(world, 0)).ToList();
        spares.ForEach(spare => spare.Dispose());
        var before = 0L;
        for (var round = 0; round < 200; round++)
        {
            if (round == 20)
            {
                before = GC.GetAllocatedBytesForCurrentThread();
            }

            var flags = 0;
            outgoing[(world.Rank + 1) % 3] = Filled(world, 1, 2, 3);
            world.AllToAll(Tag.Planes, outgoing, incoming, ref flags);
            incoming[0].Dispose();
        }

        // The runtime makes a few objects, once, when a thread first blocks on a lock.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 180 * 8);
    });

    [Fact]
    public void When_ranks_fail_the_others_unwind_and_the_lowest_reports_once()
    {
        var unwound = 0;
        var (exitCode, reports) = Run(5, world =>
        {
            try
            {
                if (world.Rank is 2 or 4)
                {
                    throw new InvalidDataException($"trouble on {world.Rank}");
                }

                world.Send(2, Tag.Halo, Filled(world, 9));
                world.Barrier();
                return 0;
            }
            finally
            {
                Interlocked.Increment(ref unwound);
            }
        });

        Assert.Equal((7, 5), (exitCode, unwound));
        Assert.Equal(["trouble on 2"], reports);
    }

    [Fact]
    public void A_rank_stuck_in_foreign_code_does_not_hold_up_a_failure()
    {
        var release = new TaskCompletionSource();
        var (exitCode, reports) = Run(3, world =>
        {
            if (world.Rank == 0)
            {
                release.Task.Wait();
            }

            return world.Rank == 1 ? throw new InvalidDataException("trouble") : 0;
        });

        Assert.Equal(7, exitCode);
        Assert.Equal(["trouble"], reports);
        release.SetResult();
    }

    [Fact]
    public void Without_a_failure_the_largest_exit_status_counts() => Assert.Equal(75, Run(4, world => world.Rank == 2 ? 75 : 0).ExitCode);

    private static Message Filled(Communicator world, params ReadOnlySpan<byte> bytes)
    {
        var message = world.Rent();
        message.Write(bytes);
        return message;
    }

    private static (int ExitCode, string[] Reports) Run(int size, Func<Communicator, int> body)
    {
        ConcurrentQueue<string> reports = [];
        var exitCode = World.Run(size, body, exception => new(7, exception.Message), reports.Enqueue);
        return (exitCode, [.. reports]);
    }

    private static void RunAll(int size, Action<Communicator> body) => Assert.Empty(Run(size, world =>
    {
        body(world);
        return 0;
    }).Reports);

    private sealed class Work(Func<bool> piece) : IIdleWork
    {
        public bool TryRun() => piece();
    }
}
