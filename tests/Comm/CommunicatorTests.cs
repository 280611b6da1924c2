using System.Buffers;
using System.Collections.Concurrent;
using ClusterFarm.Comm;

namespace ClusterFarm.Tests.Comm;

public class CommunicatorTests
{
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
}
