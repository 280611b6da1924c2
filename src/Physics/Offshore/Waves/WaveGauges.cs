using System.Numerics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Offshore.Waves;

/// <summary>What a gauge in the sea measures.</summary>
public enum WaveQuantity
{
    /// <summary>The elevation (m).</summary>
    Elevation,

    /// <summary>Its first-order part.</summary>
    FirstOrderElevation,

    /// <summary>Its second-order part.</summary>
    SecondOrderElevation,

    /// <summary>A component of the velocity, current included (m/s).</summary>
    Velocity,

    /// <summary>A component of the acceleration (m/s²).</summary>
    Acceleration,

    /// <summary>The dynamic pressure (Pa).</summary>
    Pressure,
}

/// <summary>A gauge at a fixed position in the turbine's coordinates.</summary>
public readonly record struct WaveGauge(WaveQuantity Quantity, Vec3 Position, int Axis = 0)
{
    /// <summary>A second position and its share, for a reading that is interpolated between two nodes of a hull.</summary>
    public (Vec3 Position, double Share) Neighbour { get; init; }
}

/// <summary>Tabulates what gauges read.</summary>
internal static class WaveGauges
{
    /// <summary>One series for each gauge.</summary>
    public static WaveTable Tabulate(WaveTrain train, IReadOnlyList<WaveGauge> gauges)
    {
        var spectra = new WaveSpectra(train, gauges.Count);
        for (var column = 0; column < gauges.Count; column++)
        {
            var gauge = gauges[column];
            Add(spectra, column, gauge, 1 - gauge.Neighbour.Share);
            if (gauge.Neighbour.Share != 0)
            {
                Add(spectra, column, gauge with { Position = gauge.Neighbour.Position }, gauge.Neighbour.Share);
            }
        }

        return new(spectra);
    }

    private static void Add(WaveSpectra spectra, int column, WaveGauge gauge, double share)
    {
        var train = spectra.Train;
        var point = new SeaPoint(train.Sea, gauge.Position);
        var waves = gauge.Quantity switch
        {
            WaveQuantity.FirstOrderElevation => train.Waves,
            WaveQuantity.SecondOrderElevation => BoundWaves.Of(train),
            _ => train.Waves.Concat(BoundWaves.Of(train)),
        };
        foreach (var wave in waves)
        {
            spectra[wave.Index][column] += share * Read(gauge, point, wave);
        }

        spectra[0][column] += gauge.Quantity == WaveQuantity.Velocity ? share * point.Current[gauge.Axis] : 0;
    }

    private static Complex Read(WaveGauge gauge, SeaPoint point, in Wave wave)
    {
        if (gauge.Quantity <= WaveQuantity.SecondOrderElevation)
        {
            return point.Elevation(wave);
        }

        var motion = point.Motion(wave);
        var velocity = gauge.Axis == 2 ? motion.Upward : point.Heading[gauge.Axis] * motion.Forward;
        return gauge.Quantity switch
        {
            WaveQuantity.Velocity => velocity,
            WaveQuantity.Acceleration => new Complex(0, wave.Frequency) * velocity,
            _ => motion.Pressure,
        };
    }
}
