using System.Buffers;
using ClusterFarm.Comm;
using ClusterFarm.Comm.Messages;
using ClusterFarm.Tests.Cluster;
using ClusterFarm.Tests.Support;

namespace ClusterFarm.Tests.Comm;

public class CollectiveTests
{
    [SkippableTheory]
    [InlineData("threads", 1)]
    [InlineData("threads", 5)]
    [InlineData("threads", 70)]
    [InlineData("mpich", 5)]
    [InlineData("openmpi", 5)]
    public void Every_operation_works_on_the_world_and_on_its_parts_at_once(string kind, int ranks) =>
        Ranks.Run(kind, ranks, WorldAndParts).AssertSuccess();

    [Fact]
    public void A_communicator_of_one_rank_needs_no_world() => Everything(Communicator.Alone().Split(0), rounds: 3);

    [SkippableTheory]
    [InlineData("threads", "before")]
    [InlineData("threads", "idle")]
    [InlineData("mpich", "before")]
    [InlineData("mpich", "idle")]
    [InlineData("openmpi", "before")]
    [InlineData("openmpi", "idle")]
    public void A_failure_while_others_are_in_collectives_of_several_communicators_ends_all_in_order(string kind, string moment)
    {
        var outcome = Ranks.Run(kind, 4, FailAmongCollectives, moment).AssertFailure(Ranks.Failed, "trouble on 3");

        Assert.DoesNotContain("MPI_Abort", outcome.All, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void A_failure_at_any_moment_of_a_run_of_collectives_is_the_one_report()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            Ranks.Run("threads", 4, FailAtRandom, $"{seed}").AssertFailure(Ranks.Failed, "trouble");
        }
    }

    [Fact]
    public void A_rank_that_ends_while_others_wait_in_a_collective_is_an_error_and_no_hang() =>
        Ranks.Run("threads", 3, LeaveEarly).AssertFailure(Ranks.Failed, "has ended while others wait");

    /// <summary>Open MPI counts the messages that each rank sends to each other, those inside its collectives too.</summary>
    [SkippableFact]
    public void An_exchange_among_neighbours_costs_no_rank_a_message_to_every_other()
    {
        const int Size = 12;
        using var scratch = new Scratch();
        var launch = Launch.On("openmpi", Size).With("OMPI_MCA_pml_monitoring_enable", "1")
            .With("OMPI_MCA_pml_monitoring_enable_output", "3").With("OMPI_MCA_pml_monitoring_filename", scratch["sent"]);

        Ranks.Run(launch, Neighbours, "1000", "10").AssertSuccess();

        var receivers = Directory.GetFiles(scratch.Folder)
            .Select(file => File.ReadLines(file).Count(line => line.StartsWith('E'))).ToList();
        Skip.If(receivers.Count == 0, "This Open MPI has no monitoring.");

        // Four neighbours, and the reduction's tree.
        Assert.All(receivers, count => Assert.InRange(count, 4, 4 + Math.Ceiling(Math.Log2(Size))));
    }

    /// <summary>Sends some bytes to four neighbours for some steps, and prints the processor time, as in docs/cluster.md.</summary>
    private static void Neighbours(Communicator world, string[] arguments)
    {
        var (bytes, steps) = (int.Parse(arguments[0]), int.Parse(arguments[1]));
        var outgoing = new Message?[world.Size];
        List<Message> incoming = [];
        var start = TimeSpan.Zero;
        for (var step = -5; step < steps; step++)
        {
            start = step == 0 ? Environment.CpuUsage.TotalTime : start;
            foreach (var distance in (ReadOnlySpan<int>)[1, -1, 8, -8])
            {
                var message = outgoing[(world.Rank + world.Size + distance) % world.Size] = world.Rent();
                message.GetSpan(bytes);
                message.Advance(bytes);
            }

            var flags = 0;
            world.AllToAll(outgoing, incoming, ref flags);
            Assert.Equal(4, incoming.Count);
            incoming.ForEach(message => message.Dispose());
        }

        long[] used = [(long)(Environment.CpuUsage.TotalTime - start).TotalMicroseconds];
        world.Sum(used);
        Console.Write(world.Rank == 0 ? $"{used[0] / world.Size / steps} microseconds of processor time a rank and step\n" : "");
    }

    private static void WorldAndParts(Communicator world, string[] arguments)
    {
        Everything(world, rounds: 6);
        var colour = world.Rank % 2;
        var half = world.Split(colour - 5);
        Assert.Equal((world.Rank / 2, (world.Size + 1 - colour) / 2), (half.Rank, half.Size));
        Assert.Equal(Enumerable.Range(0, half.Size).Select(rank => 2 * rank + colour), half.AllGather([world.Rank]).All.ToArray());

        // The same tag between the same ranks, on another communicator, stays apart. The halves then go their own ways.
        world.SendArray(world.Rank % 2 + 2 * ((half.Rank + 1) % half.Size), Tag.Halo, [-1]);
        Everything(half, rounds: 4 + 5 * colour);
        if (colour == 0)
        {
            Everything(half.Split(half.Rank == 0 ? 0 : 1), rounds: 2);
        }

        using var kept = world.Receive(colour + 2 * ((half.Rank + half.Size - 1) % half.Size), Tag.Halo);
        Assert.Equal([-1], Payload.Read<int>(kept).ToArray());
        Everything(world.Split(world.Rank / 2), rounds: 2);
        AllocatesNothing(world);
    }

    private static void Everything(Communicator ranks, int rounds)
    {
        var (rank, size) = (ranks.Rank, ranks.Size);
        int[] all = [.. Enumerable.Range(0, size)];
        for (var round = 0; round < rounds; round++)
        {
            var root = round % size;
            double[] Values(int of) => [.. Enumerable.Range(0, (of + round) % 3 * 700).Select(index => of + index / 8.0)];

            ranks.SendArray((rank + 1) % size, Tag.Halo, [rank]);
            using var neighbour = ranks.Receive((rank + size - 1) % size, Tag.Halo);
            Assert.Equal([neighbour.Source], Payload.Read<int>(neighbour).ToArray());

            Assert.Equal(Values(root), ranks.Broadcast<double>(Values(rank), root).ToArray());
            Assert.Equal(rank == root ? all.SelectMany(Values) : [], ranks.Gather<double>(Values(rank), root).All.ToArray());
            Assert.Equal(Values(root), ranks.AllGather<double>(Values(rank))[root].ToArray());

            long[] sums = [.. Enumerable.Range(0, round % 2 == 0 ? 3 : 100).Select(index => (long)rank * index - (1L << 40))];
            ranks.Sum(sums);
            Assert.Equal(Enumerable.Range(0, sums.Length).Select(index => (long)all.Sum() * index - size * (1L << 40)), sums);

            ranks.Barrier();
            Exchange(ranks, round);
        }
    }

    /// <summary>Who sends to whom changes with the round. Some messages are empty, and some too long to be sent eagerly.</summary>
    private static void Exchange(Communicator ranks, int round)
    {
        byte[]? Letter(int from, int to)
        {
            var random = new Random(round * 10_000 + from * 100 + to);
            var letter = random.Next(Math.Max(2, ranks.Size / 4)) > 0 ? null : new byte[random.Next(3) * random.Next(100_000)];
            random.NextBytes(letter.AsSpan());
            return letter;
        }

        var outgoing = new Message?[ranks.Size];
        for (var to = 0; to < ranks.Size; to++)
        {
            if (Letter(ranks.Rank, to) is { } letter)
            {
                (outgoing[to] = ranks.Rent()).Write(letter);
            }
        }

        List<Message> incoming = [];
        var flags = (ranks.Rank == 0 ? 1 << round : 0) | (ranks.Rank == ranks.Size - 1 ? 1 << 31 : 0);
        ranks.AllToAll(outgoing, incoming, ref flags);

        Assert.Equal((1 << round) | (1 << 31), flags);
        Assert.All(outgoing, Assert.Null);
        var senders = Enumerable.Range(0, ranks.Size).Where(from => Letter(from, ranks.Rank) is not null);
        Assert.Equal(senders, incoming.Select(message => message.Source));
        Assert.All(incoming, message => Assert.True(message.Memory.Span.SequenceEqual(Letter(message.Source, ranks.Rank))));
        incoming.ForEach(message => message.Dispose());
    }

    private static void AllocatesNothing(Communicator world)
    {
        const int Warming = 10, Counted = 40;
        var outgoing = new Message?[world.Size];
        List<Message> incoming = [];
        var before = 0L;
        for (var round = 0; round < Warming + Counted; round++)
        {
            before = round == Warming ? GC.GetAllocatedBytesForCurrentThread() : before;
            var flags = 0;
            (outgoing[(world.Rank + 1) % world.Size] = world.Rent()).Write<byte>([1, 2, 3]);
            world.AllToAll(outgoing, incoming, ref flags);
            incoming[0].Dispose();
            world.Sum([1, 2]);
            world.Broadcast([round]);
            world.AllGather([round]);
        }

        // The runtime makes a few objects, once, when a thread first blocks on a lock. One object a round would take 24 bytes or more.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, Counted * 24 - 1);
    }

    /// <summary>Rank 3 fails while rank 2 waits for it in their half, rank 1 waits in the world, and rank 0 for a message.</summary>
    private static void FailAmongCollectives(Communicator world, string[] arguments)
    {
        var half = world.Split(world.Rank / 2);
        if (world.Rank == 3 && arguments[0] == "before")
        {
            throw new InvalidDataException("trouble on 3");
        }

        if (world.Rank == 2 && arguments[0] == "idle")
        {
            // Rank 3 is then inside the exchange, and the meeting that it leaves is one that all have come to.
            half.Receive(1, Tag.Control);
        }

        half.IdleWork = world.Rank != 3 ? null : new Work(() =>
        {
            half.Send(0, Tag.Control, half.Rent());
            Thread.Sleep(100);
            throw new InvalidDataException("trouble on 3");
        });
        switch (world.Rank)
        {
            case 0:
                world.Receive(3, Tag.Row);
                break;
            case 1:
                world.AllGather([1]);
                break;
            default:
                Exchange(half, round: 1);
                half.Barrier();
                break;
        }
    }

    private static void FailAtRandom(Communicator world, string[] arguments)
    {
        var random = new Random(int.Parse(arguments[0]));
        var (culprit, pieces) = (random.Next(world.Size), random.Next(40));
        var half = world.Split(world.Rank % 2);
        bool Fail() => world.Rank == culprit && pieces-- == 0 ? throw new InvalidDataException("trouble") : false;

        world.IdleWork = half.IdleWork = new Work(Fail);
        while (!Fail())
        {
            Everything(half, rounds: 1);
            Everything(world, rounds: 1);
        }
    }

    private static void LeaveEarly(Communicator world, string[] arguments)
    {
        if (world.Rank > 0)
        {
            world.Barrier();
        }
    }
}
