namespace ClusterFarm.Physics.Offshore.Moorings;

/// <summary>A farm's mooring, and which turbine houses each of its lines. Immutable, and the same for any number of ranks.</summary>
public sealed class SharedMooringModel
{
    private readonly Dictionary<int, double> costs = [];

    /// <summary>Describes a mooring of which some line ends at a turbine.</summary>
    /// <param name="step">The interval at which the lines are coupled to the platforms (s).</param>
    /// <param name="table">Channels of any lines, to be recorded together.</param>
    /// <param name="lineTables">Recordings that each hold channels of one line.</param>
    public SharedMooringModel(
        MooringParameters parameters, double step, MooringRecording? table = null, IReadOnlyList<MooringRecording>? lineTables = null)
    {
        (Parameters, Step, Table, LineTables) = (parameters, step, table, lineTables ?? []);
        Ends = parameters.FairleadEnds(Enumerable.Range(0, parameters.Lines.Count));
        Homes = LineSets.Homes(parameters, table?.Channels ?? []);
        for (var line = 0; line < Homes.Length; line++)
        {
            costs[Homes[line]] = Cost(Homes[line]) + parameters.Cost(parameters.Lines[line], step);
        }
    }

    /// <summary>The lines, the points and the water.</summary>
    public MooringParameters Parameters { get; }

    /// <summary>The interval at which the lines are coupled to the platforms (s).</summary>
    public double Step { get; }

    /// <summary>The recording of the whole mooring, if there is one.</summary>
    public MooringRecording? Table { get; }

    /// <summary>The recordings of single lines.</summary>
    public IReadOnlyList<MooringRecording> LineTables { get; }

    /// <summary>The line ends that turbines hold.</summary>
    public LineEnd[] Ends { get; }

    /// <summary>For each line, the turbine (from 0) whose owner integrates it.</summary>
    public int[] Homes { get; }

    /// <summary>An estimate of the processor time per simulated second (µs) of the lines that a turbine houses.</summary>
    public double Cost(int turbine) => costs.GetValueOrDefault(turbine);

    /// <summary>Whether all that a channel needs is housed with its line; the force on a held point needs all the lines there.</summary>
    public bool CanRead(MooringChannel channel)
    {
        var point = Parameters.Lines[channel.Line].Point(channel.Node == 0 ? 0 : 1);
        var joined = Parameters.Lines.Index().Where(line => line.Item.PointA == point || line.Item.PointB == point);
        return channel.Quantity != MooringQuantity.PointForce || joined.All(line => Homes[line.Index] == Homes[channel.Line]);
    }
}
