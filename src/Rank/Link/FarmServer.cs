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
/// Lets another program drive a farm; docs/python.md has the protocol. Rank 0 hears some requests, all ranks carry them out, and
/// rank 0 answers. A request that is refused is refused on all ranks alike, and changes nothing.
/// </summary>
/// <param name="step">Takes one step, and says whether the run may go on.</param>
internal sealed class FarmServer(Communicator world, Farm farm, FarmCase input, HeldRows rows, RunLog log, Func<bool> step)
{
    private const int Protocol = 2;

    // The bit of a leeway, beside those of CommandKinds, that says that the turbines can follow the wind.
    private const int CanFollow = 16;

    private readonly FarmReader reader = new(farm, input);
    private readonly Dictionary<int, (FarmSnapshot Farm, HeldRows.Stretch Rows)> snapshots = [];
    private readonly TurbineCommand[] commands = new TurbineCommand[input.Deck.Turbines.Count];
    private readonly bool[] follows = new bool[input.Deck.Turbines.Count];
    private readonly ArrayBufferWriter<byte> request = new(), result = new(), answer = new();
    private LinkSocket? socket;
    private CommandKinds leeway = CommandKinds.All;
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

    private static ReadOnlySpan<double> Doubles(scoped ref MessagePackReader values) =>
        MemoryMarshal.Cast<byte, double>(values.ReadBytes()!.Value.FirstSpan);

    /// <summary>Carries out a message's requests in turn, up to one that is refused.</summary>
    private string? Attempt()
    {
        result.ResetWrittenCount();
        try
        {
            var requests = new MessagePackReader(request.WrittenMemory);
            var count = requests.ReadArrayHeader();
            var writer = new MessagePackWriter(result);
            writer.WriteArrayHeader(count);
            writer.Flush();
            for (; count > 0 && goesOn; count--)
            {
                var before = result.WrittenCount;
                requests.ReadArrayHeader();
                Carry(requests.ReadString(), ref requests);
                result.Write(result.WrittenCount == before ? [MessagePackCode.Nil] : []);
            }

            return null;
        }
        catch (RefusalException refusal)
        {
            result.ResetWrittenCount();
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
            case "read ahead": ReadAhead(arguments.ReadString()!); break;
            case "leeway": Leeway(); break;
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
        Array.Clear(follows);
        Array.Clear(commands);
        for (int turbine = 0, count = Column(ref arguments); turbine < count; turbine++)
        {
            follows[turbine] = arguments.ReadBoolean();
        }

        ReadSetting(ref arguments, static (command, degrees) => command with { Yaw = Math.PI / 180 * degrees });
        ReadSetting(ref arguments, static (command, kilowatts) => command with { PowerLimit = 1000 * kilowatts });
        ReadSetting(ref arguments, static (command, degrees) => command with { PitchOffset = Math.PI / 180 * degrees });
        for (int turbine = 0, count = Column(ref arguments); turbine < count; turbine++)
        {
            commands[turbine] = commands[turbine] with { Running = arguments.TryReadNil() ? null : arguments.ReadBoolean() };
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

    /// <summary>The number of values in a list by turbine: 0 for nil, which leaves them all alone.</summary>
    private int Column(ref MessagePackReader arguments) =>
        arguments.TryReadNil() ? 0
        : arguments.ReadArrayHeader() is var count && count == commands.Length ? count
        : throw new RefusalException($"there are {count} commands for {commands.Length} turbines; give one for each");

    private void ReadSetting(ref MessagePackReader arguments, Func<TurbineCommand, double, TurbineCommand> set)
    {
        for (int turbine = 0, count = Column(ref arguments); turbine < count; turbine++)
        {
            commands[turbine] = arguments.TryReadNil() ? commands[turbine] : set(commands[turbine], arguments.ReadDouble());
        }
    }

    // Reading the farm's channels lets its controller act, which must wait for any command that comes first.
    private void ReadAhead(string name)
    {
        if (reader.IsTurbinesOwn(name))
        {
            Return(reader.ByTurbine(name));
        }
    }

    // A setting that has once been in doubt is not tried again, since finding the reason costs more than the promise would save.
    private void Leeway()
    {
        leeway = leeway == CommandKinds.None ? leeway : farm.Leeway(leeway);
        Return((int)leeway | (input.Deck.Following is null ? 0 : CanFollow));
    }

    private void Snapshot()
    {
        var fields = input.Deck.Fields;
        var obstacle = !input.CanBeSaved ? "a turbine in --openfast-library cannot be saved; leave the option out"
            : fields.Volumes || fields.Planes
                ? "whole wind fields and wake planes cannot be unwritten; set WrDisWind and OutAllPlanes to False"
            : null;
        snapshots[++snapshotsTaken] = obstacle is null ? (farm.Snapshot(), rows.Mark()) : throw new RefusalException(obstacle);
        Return(snapshotsTaken);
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

    private void Return(int number)
    {
        var writer = new MessagePackWriter(result);
        writer.Write(number);
        writer.Flush();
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
