using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Disks;

namespace ClusterFarm.Physics.Turbines;

/// <summary>Where and when a turbine's channels read the wind.</summary>
/// <param name="Points">In the turbine's coordinates, each with whether a column of the table reads it.</param>
/// <param name="RingRadius">That of the ring over which the rotor's wind is averaged (m).</param>
public sealed record WindGaugeLayout(IReadOnlyList<(Vec3 Place, bool IsListed)> Points, double RingRadius)
{
    /// <summary>Whether a column reads the hub's wind.</summary>
    public bool ListsHub { get; init; }

    /// <summary>Whether a column reads the ring's.</summary>
    public bool ListsRing { get; init; }

    /// <summary>The steps between the instants at which channels can be read from outside.</summary>
    public int ReadInterval { get; init; } = 1;
}

/// <summary>
/// The wind at a turbine's hub, round its rotor and at its output points (m/s). A turbine is lent its wind only while it advances, so
/// the last values are kept.
/// </summary>
public sealed class WindGauges
{
    /// <summary>The most output points.</summary>
    public const int MaxPoints = 9;

    private const int HubGauge = MaxPoints, RingGauge = MaxPoints + 1;
    private static readonly Vec3 Unknown = new(double.NaN, double.NaN, double.NaN);
    private readonly WindGaugeLayout layout;
    private readonly WindRing ring;
    private readonly Vec3[] winds = new Vec3[MaxPoints + 2];
    private readonly bool[] isOutside = new bool[MaxPoints];

    internal WindGauges(WindGaugeLayout? layout)
    {
        this.layout = layout ?? new([], 0);
        ring = new(this.layout.RingRadius);
        Array.Fill(winds, Unknown);
    }

    /// <summary>At the hub.</summary>
    public Vec3 Hub => winds[HubGauge];

    /// <summary>The mean round the ring.</summary>
    public Vec3 Ring => winds[RingGauge];

    /// <summary>At an output point. Outside the turbine's box it is NaN, but as in FAST.Farm 0 for a table, which holds no NaN.</summary>
    public Vec3 this[int point] => winds[point];

    /// <summary>Samples what the table's columns read.</summary>
    internal void SampleListed(ITurbineWind wind, double time, in HubMotion hub) => Sample(wind, time, hub, all: false);

    /// <summary>Samples everything, if channels may be read at this step.</summary>
    internal void Keep(ITurbineWind wind, long step, double time, in HubMotion hub)
    {
        if (step % layout.ReadInterval == 0)
        {
            Sample(wind, time, hub, all: true);
        }
    }

    internal void Sync(StateArchive archive) => archive.Sync("wind gauges", winds);

    private void Sample(ITurbineWind wind, double time, in HubMotion hub, bool all)
    {
        for (int point = 0; point < layout.Points.Count; point++)
        {
            (Vec3 place, bool isListed) = layout.Points[point];
            if (all || isListed)
            {
                winds[point] = (isOutside[point] ? null : TrySample(wind, time, place)) ?? Outside(point, isListed);
            }
        }

        if (all || layout.ListsHub)
        {
            winds[HubGauge] = layout.ListsHub ? wind.Sample(time, hub.Position) : TrySample(wind, time, hub.Position) ?? Unknown;
        }

        try
        {
            winds[RingGauge] = all || layout.ListsRing ? ring.Mean(wind, time, hub) : Unknown;
        }
        catch (ModelFailureException) when (!layout.ListsRing)
        {
            // What nobody has asked for must not end the run.
            winds[RingGauge] = Unknown;
        }
    }

    private static Vec3? TrySample(ITurbineWind wind, double time, Vec3 place)
    {
        try
        {
            return wind.Sample(time, place);
        }
        catch (ModelFailureException)
        {
            return null;
        }
    }

    private Vec3 Outside(int point, bool isListed)
    {
        isOutside[point] = true;
        return isListed ? default : Unknown;
    }
}
