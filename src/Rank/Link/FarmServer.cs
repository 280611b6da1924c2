using System.Buffers;
using System.Runtime.InteropServices;
using ClusterFarm.Comm;
using ClusterFarm.Engine;
using ClusterFarm.Engine.State;
using ClusterFarm.Engine.Timing;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Physics.Turbines;
using ClusterFarm.Rank.Outputs;
using ClusterFarm.Rank.Reporting;
using ClusterFarm.Rank.Simulation;
using MessagePack;

namespace ClusterFarm.Rank.Link;

/// <summary>
/// Lets another program drive a farm; docs/python.md has the protocol. Rank 0 hears a request, all ranks carry it out, and rank 0
/// answers. A request that is refused is refused on all ranks alike, and changes nothing.
/// </summary>
/// <param name="step">Takes one step, and says whether the run may go on.</param>
internal sealed class FarmServer(Communicator world, Farm farm, FarmCase input, HeldRows rows, RunLog log, Func<bool> step)
{
    private const int Protocol = 1;

    private readonly FarmReader reader = new(farm, input);
    private readonly Dictionary<int, (FarmSnapshot Farm, HeldRows.Stretch Rows)> snapshots = [];
    private readonly TurbineCommand[] commands = new TurbineCommand[input.Deck.Turbines.Count];
    private readonly bool[] follows = new bool[input.Deck.Turbines.Count];
    private readonly ArrayBufferWriter<byte> request = new(), result = new(), answer = new();
    private LinkSocket? socket;
    private int snapshotsTaken, warningsSent;
    private bool goesOn = true, wasCommanded;

    /// <summary>Serves until the other program closes the socket or dies, or the run is told to stop.</summary>
    public void Serve(string path, Func<bool> mustStop)
    {
        using var opened = socket = world.Rank == 0 ? new LinkSocket(path) : null;
        log.Gather();
        Describe();
        socket?.Send(Answer(null));
        while (goesOn)
        {
            farm.Clock.Enter(Phase.Waiting);
            request.ResetWrittenCount();
            request.Write(world.Broadcast(socket is null ? [] : socket.Receive(mustStop)));
            if (request.WrittenCount == 0)
            {
                break;
            }

            farm.Clock.Enter(Phase.Control);
            var refusal = Attempt();
            if (goesOn)
            {
                socket?.Send(Answer(refusal));
            }
        }

        if (wasCommanded && world.Rank == 0)
        {
            log.Show("the turbines were commanded from outside the deck, so a loss in the report includes what the commands cost", "note");
        }
    }

    private static double? Number(ref MessagePackReader values, double scale) => values.TryReadNil() ? null : scale * values.ReadDouble();

    private static ReadOnlySpan<double> Doubles(scoped ref MessagePackReader values) =>
        MemoryMarshal.Cast<byte, double>(values.ReadBytes()!.Value.FirstSpan);

    private string? Attempt()
    {
        result.ResetWrittenCount();
        try
        {
            var arguments = new MessagePackReader(request.WrittenMemory);
            arguments.ReadArrayHeader();
            Carry(arguments.ReadString(), ref arguments);
            return null;
        }
        catch (RefusalException refusal)
        {
            return refusal.Message;
        }
    }

    private void Carry(string? verb, ref MessagePackReader arguments)
    {
        switch (verb)
        {
            case "step": Step(arguments.ReadInt32()); break;
            case "command": Command(ref arguments); break;
            case "read": Return(reader.ByTurbine(arguments.ReadString()!)); break;
            case "read farm": Return(reader.OfFarm(arguments.ReadString()!)); break;
            case "wind": Return(reader.Wind(arguments.ReadBoolean(), Doubles(ref arguments))); break;
            case "plane": Return(reader.Plane(arguments.ReadInt32(), arguments.ReadDouble())); break;
            case "snapshot": Snapshot(); break;
            case "restore": Restore(Find(arguments.ReadInt32())); break;
            case "forget": Forget(arguments.ReadInt32()); break;
            default: throw new RefusalException($"there is no request \"{verb}\"");
        }
    }

    private void Step(int count)
    {
        var left = input.Deck.Clock.Levels - 1 - farm.Level;
        if (count < 0 || count > left)
        {
            throw new RefusalException(
                $"{count} steps cannot be taken: {Math.Max(left, 0)} are left before TMax; restore a snapshot, or raise TMax");
        }

        for (; count > 0 && goesOn; count--)
        {
            farm.Raise(count > 1 && socket?.HasGone == true ? StepFlags.Abandoned : 0);
            goesOn = step() && (farm.Flags & StepFlags.Abandoned) == 0;
        }
    }

    private void Command(ref MessagePackReader arguments)
    {
        if (arguments.ReadArrayHeader() is var count && count != commands.Length)
        {
            throw new RefusalException($"there are {count} commands for {commands.Length} turbines; give one for each");
        }

        for (var turbine = 0; turbine < count; turbine++)
        {
            arguments.ReadArrayHeader();
            follows[turbine] = arguments.ReadBoolean();
            commands[turbine] = new(
                Number(ref arguments, Math.PI / 180), Number(ref arguments, 1000), Number(ref arguments, Math.PI / 180),
                arguments.TryReadNil() ? null : arguments.ReadBoolean());
        }

        if (input.Deck.Following is null && follows.Contains(true))
        {
            throw new RefusalException(
                $"no turbine follows the wind; add the line \"True FollowWind\" to {input.Path}, or use init --yaw-control");
        }

        farm.Command(commands);
        farm.FollowWind(follows);
        wasCommanded = true;
    }

    private void Snapshot()
    {
        var fields = input.Deck.Fields;
        var obstacle = !input.CanBeSaved ? "a turbine in --openfast-library cannot be saved; leave the option out"
            : fields.Volumes || fields.Planes
                ? "whole wind fields and wake planes cannot be unwritten; set WrDisWind and OutAllPlanes to False"
            : null;
        snapshots[++snapshotsTaken] = obstacle is null ? (farm.Snapshot(), rows.Mark()) : throw new RefusalException(obstacle);
        var writer = new MessagePackWriter(result);
        writer.Write(snapshotsTaken);
        writer.Flush();
    }

    private (FarmSnapshot Farm, HeldRows.Stretch Rows) Find(int number) =>
        snapshots.TryGetValue(number, out var saved) ? saved : throw new RefusalException($"there is no snapshot {number}");

    private void Restore((FarmSnapshot Farm, HeldRows.Stretch Rows) saved)
    {
        farm.Restore(saved.Farm);
        rows.GoTo(saved.Rows);
    }

    private void Forget(int number)
    {
        rows.Forget(Find(number).Rows);
        snapshots.Remove(number);
    }

    private void Return(ReadOnlySpan<float> values)
    {
        var writer = new MessagePackWriter(result);
        writer.Write(MemoryMarshal.AsBytes(values));
        writer.Flush();
    }

    /// <summary>The first answer, which comes unasked.</summary>
    private void Describe()
    {
        var (model, grid) = (farm.Plan.Model, farm.Plan.Model.Domain);
        var writer = new MessagePackWriter(result);
        writer.WriteArrayHeader(5);
        writer.Write(Protocol);
        writer.Write(model.Clock.Step);
        writer.Write(model.Clock.Levels - 1);
        double[] axes = [.. Enumerable.Range(0, 3).SelectMany(axis => new[] { grid.Origin[axis], grid.Spacing[axis], grid.Count(axis) })];
        writer.Write(MemoryMarshal.AsBytes(axes.AsSpan()));
        double[] rotors =
            [.. model.Turbines.SelectMany(one => new[] { one.Position.X, one.Position.Y, one.Position.Z + one.Apex.Z, 2 * one.Radius })];
        writer.Write(MemoryMarshal.AsBytes(rotors.AsSpan()));
        writer.Flush();
    }

    /// <summary>The reason for a refusal or nil, the level, the warnings since the last answer, and the result or nil.</summary>
    private ReadOnlySpan<byte> Answer(string? refusal)
    {
        answer.ResetWrittenCount();
        var writer = new MessagePackWriter(answer);
        writer.WriteArrayHeader(4);
        writer.Write(refusal);
        writer.Write(farm.Level);
        writer.WriteArrayHeader(log.Warnings.Count - warningsSent);
        while (warningsSent < log.Warnings.Count)
        {
            writer.Write(log.Warnings[warningsSent++]);
        }

        writer.WriteRaw(result.WrittenCount > 0 ? result.WrittenSpan : [MessagePackCode.Nil]);
        writer.Flush();
        return answer.WrittenSpan;
    }
}
