using System.Numerics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Offshore.Hydrodynamics;
using ClusterFarm.Physics.Offshore.Waves;

namespace ClusterFarm.Physics.Turbines.Foundations;

/// <summary>A weighted sum of a frame's nodal loads, such as the work that they do on a shape.</summary>
/// <param name="OfFrame">The weights of its own weight, and of the moments that forces gain by being displaced.</param>
/// <param name="OfWater">The weights of the water's loads.</param>
internal sealed record LoadSum(NodeField OfFrame, NodeField OfWater);

/// <summary>The loads on a frame's nodes, linear in the platform's displacement, and what weighted sums they give.</summary>
internal sealed class FrameLoads
{
    // The step (m, rad) over which hydrostatic loads are differenced: far below any wavelength of theirs, far above round-off.
    private const double Nudge = 1e-5;
    private readonly NodeField weight;
    private readonly NodeField[] leverSlopes, waterSlopes;

    /// <param name="guyan">The frame's shapes for the platform's six coordinates.</param>
    public FrameLoads(FrameMesh mesh, FrameWater? water, NodeField[] guyan, bool leverArms)
    {
        NodeField Hydrostatic(NodeField shape, double size) => water?.Hydrostatic(shape.Times(size)) ?? new(mesh.Nodes.Count);
        (Water, weight, StillWater) = (water, mesh.Weight, Hydrostatic(guyan[0], 0));
        waterSlopes = Array.ConvertAll(guyan, shape => Hydrostatic(shape, Nudge).Add(-1, Hydrostatic(shape, -Nudge)).Times(0.5 / Nudge));
        leverSlopes = Array.ConvertAll(guyan, shape =>
        {
            NodeField moments = new(mesh.Nodes.Count);
            for (int node = 0; leverArms && node < mesh.Nodes.Count; node++)
            {
                moments[node] = new(default, shape[node].Linear.Cross(weight[node].Linear + StillWater[node].Linear));
            }

            return moments;
        });
    }

    public FrameWater? Water { get; }

    /// <summary>The hydrostatic loads on the undisplaced frame.</summary>
    public NodeField StillWater { get; }

    /// <summary>A sum's value on the undisplaced frame in still water.</summary>
    public double AtRest(LoadSum sum) => sum.OfFrame.Dot(weight) + sum.OfWater.Dot(StillWater);

    /// <summary>Its derivative by one of the platform's coordinates.</summary>
    public double Slope(LoadSum sum, int coordinate) => sum.OfFrame.Dot(leverSlopes[coordinate]) + sum.OfWater.Dot(waterSlopes[coordinate]);

    /// <summary>The weights of the strips' drag in some sums.</summary>
    public StripVectors DragWeights(IReadOnlyList<LoadSum> sums) =>
        new(Water?.Dragged ?? 0, sums.Count, (sum, strip) => Water!.MotionOf(Water.Strips[strip], sums[sum].OfWater));

    /// <summary>Tabulates the waves at a turbine's place, in one pass over them.</summary>
    /// <returns>The velocities that <see cref="StripDrag"/> needs, and the waves' inertia and pressure in each list of sums.</returns>
    public (WaveTable Velocities, WaveTable[] Sums) Tabulate(WaveTrain train, params IReadOnlyList<LoadSum>[] lists)
    {
        (CarriedStrip[] strips, int dragged) = (Water!.Strips, Water.Dragged);
        WaveSpectra velocities = new(train, 2 * Lanes.Count * StripVectors.BlocksFor(dragged));
        WaveSpectra[] spectra = Array.ConvertAll(lists, list => new WaveSpectra(train, list.Count));
        var weights = Array.ConvertAll(lists, list => list.Select(WaveWeights).ToArray());
        (double[] real, double[] imaginary) = (new double[3 * strips.Length], new double[3 * strips.Length]);
        foreach (Wave wave in train.Waves.Concat(BoundWaves.Of(train)))
        {
            Span<Complex> row = velocities[wave.Index];
            Complex rate = new(0, wave.Frequency);
            for (int strip = 0; strip < strips.Length; strip++)
            {
                WaterMotion motion = strips[strip].Water.Motion(wave);
                ReadOnlySpan<Complex> causes = [rate * motion.Forward, rate * motion.Upward, motion.Pressure];
                for (int cause = 0; cause < 3; cause++)
                {
                    (real[3 * strip + cause], imaginary[3 * strip + cause]) = (causes[cause].Real, causes[cause].Imaginary);
                }

                if (strip < dragged)
                {
                    int forward = strip + strip / Lanes.Count * Lanes.Count;
                    row[forward] += motion.Forward;
                    row[forward + Lanes.Count] += motion.Upward;
                }
            }

            double diffracted = Water.Sea.DiffractedInertia(wave.Wavenumber);
            for (int list = 0; list < lists.Length; list++)
            {
                row = spectra[list][wave.Index];
                for (int sum = 0; sum < row.Length; sum++)
                {
                    (double[] steady, double[] diffracting) = weights[list][sum];
                    row[sum] += Weighed(steady) + (diffracted == 0 ? 0 : diffracted * Weighed(diffracting));
                }
            }
        }

        return (new(velocities), Array.ConvertAll(spectra, ofList => new WaveTable(ofList)));

        Complex Weighed(double[] factors) => new(NodeField.Dot(factors, real), NodeField.Dot(factors, imaginary));
    }

    /// <summary>For each strip, the weights in a sum of the water's forward and upward acceleration and of its pressure.</summary>
    /// <returns>Those that hold for every wave, and those that go with its inertia coefficient under diffraction.</returns>
    private (double[] Steady, double[] Diffracting) WaveWeights(LoadSum sum)
    {
        double[] Weights(Func<Strip, (Axisymmetric Inertia, Vec3 Area)> factors) => [.. Water!.Strips.SelectMany(entry =>
        {
            Vec3 along = Water.MotionOf(entry, sum.OfWater), inertia = factors(entry.Strip).Inertia * along;
            return (double[])[inertia.Dot(entry.Water.Heading), inertia.Z, along.Dot(factors(entry.Strip).Area)];
        })];
        return (
            Weights(strip => (strip.Inertia, strip.Area)),
            Water!.Sea.DiffractingDiameter == 0 ? [] : Weights(strip => (new(strip.Inertia.Axis, strip.Diffracting, 0), default)));
    }
}
