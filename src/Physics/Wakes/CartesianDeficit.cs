using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using static ClusterFarm.Physics.Numerics.Lane;

namespace ClusterFarm.Physics.Wakes;

/// <summary>
/// The curled and Cartesian wakes of Branlard, Martínez-Tossas and Jonkman: the deficit is carried by a decaying cross-flow and
/// diffused, in explicit steps with central differences.
/// </summary>
internal sealed unsafe class CartesianDeficit : MarchedDeficit
{
    /// <summary>ν Δt/Δr² at which the march turns unstable: 1, less a third because ν itself grows with the gradient.</summary>
    private const double DiffusionLimit = 2.0 / 3;

    /// <summary>The growth of a wave's energy per step that central advection may cause beyond what diffusion takes away.</summary>
    private const double ToleratedGrowth = 0.02;

    /// <summary>More sub-steps than this mean that the deficit has diverged.</summary>
    private const int MostSubsteps = 1024;

    private readonly PlaneGrid grid;
    private readonly CrossFlow? vortices;
    private readonly bool keepsImages;
    private readonly AlignedArray<float> fluxY;
    private readonly AlignedArray<float> fluxZ;
    private readonly AlignedArray<float> advection;
    private readonly AlignedArray<float> gradient;
    private readonly AlignedArray<float> scratch;

    // A plane's grids with its cross-flow unpacked: the axial, lateral and vertical deficit, and perhaps the amplitude.
    private readonly AlignedArray<float> unpacked;
    private readonly float[] ringWeights;

    public CartesianDeficit(WakeParameters parameters, bool keepsImages) : base(parameters)
    {
        this.keepsImages = keepsImages;
        grid = new(parameters.Radii, parameters.RadialStep, Layout.FirstNode);
        vortices = parameters.Model.HasVortices ? new(parameters) : null;
        (fluxY, fluxZ, advection, gradient, scratch) = (new(grid.Length), new(grid.Length), new(grid.Length), new(grid.Length),
            new(grid.Length));
        (unpacked, ringWeights) = (new(Layout.ValueCount + grid.Length), new float[parameters.Radii]);
    }

    internal override WakePlane NewPlane() => new(Layout.ValueCount, keepsImages ? 3 * grid.Length : 0);

    /// <summary>A checkpoint holds the cross-flow as two grids of speeds.</summary>
    internal override void SyncValues(StateArchive archive, WakePlane plane)
    {
        Span<float> values = plane.Values.Span, stored = unpacked.Span;
        values[..grid.Length].CopyTo(stored);
        PackedFlow.Unpack(plane, grid.Length, unpacked.Pointer + grid.Length);
        values[(2 * grid.Length)..].CopyTo(stored[(3 * grid.Length)..]);
        archive.Sync("deficit", stored);
        if (archive.IsRestoring)
        {
            stored[..grid.Length].CopyTo(values);
            PackedFlow.Pack(unpacked.Pointer + grid.Length, grid.Length, plane);
            stored[(3 * grid.Length)..].CopyTo(values[(2 * grid.Length)..]);
        }
    }

    internal override void Shed(WakePlane plane, in SheddingRotor rotor)
    {
        plane.Values.Span.Clear();
        unpacked.Span.Clear();
        float* axial = plane.Values.Pointer, lateral = unpacked.Pointer, vertical = lateral + grid.Length;
        grid.Sample(rotor.NearWake.Deficit, axial);
        Smooth(axial, Parameters.Curl.SmoothingNodes);
        vortices?.Write(rotor.Circulation, rotor.SkewAzimuth, plane.State.RotorDiameter, lateral, vertical);
        grid.Sample(rotor.NearWake.Swirl, scratch.Pointer);
        Lane deepest = 0, peak = 0;
        for (var node = 0; node < grid.Length; node += Width)
        {
            var swirl = Load(scratch.Pointer + node) * Load(grid.InCircle.Pointer + node) * (Parameters.Curl.Swirl ? 1 : 0);
            var v = Fma(swirl, Load(grid.DirectionZ.Pointer + node), Load(lateral + node));
            var w = Fma(-swirl, Load(grid.DirectionY.Pointer + node), Load(vertical + node));
            v.Store(lateral + node);
            w.Store(vertical + node);
            peak = Max(peak, Fma(v, v, w * w));
            deepest = Min(deepest, Load(axial + node));
        }

        (plane.State.DeepestDeficit, plane.State.CrossFlowPeak, plane.State.CrossFlowScale) = (Least(deepest), Greatest(peak), 1);
        PackedFlow.Pack(lateral, grid.Length, plane);
    }

    internal override void March(WakePlane plane, WakePlane next, in EddyViscosity eddy, in PlaneTravel travel)
    {
        ref var state = ref plane.State;
        var isFirstMarch = state.AmbientViscosity == 0;
        state.AmbientViscosity = eddy.Ambient;
        if (keepsImages)
        {
            KeepImages(plane, eddy);
        }

        var remaining = Parameters.TimeStep;
        for (var done = 1; remaining > 0; done++)
        {
            if (Layout.HasAmplitude)
            {
                grid.Gradient(plane.Values.Pointer, gradient.Pointer);
            }

            var parts = StableParts(state, eddy, FindFluxes(plane, eddy, next.Values.Pointer), remaining);
            if (!(done + parts <= MostSubsteps))
            {
                throw new ModelFailureException(
                    $"the wake diverges {state.Distance:F0} m behind the rotor; "
                    + "shorten the low-resolution time step, or widen the spacing of the planes' nodes");
            }

            var step = remaining / parts;
            remaining = parts == 1 ? 0 : remaining - step;
            state.DeepestDeficit = Update(plane, step, next.Values.Pointer);
            Substeps = Math.Max(Substeps, done);
            NodesMarched += grid.Length;
        }

        state.CrossFlowScale *= Math.Exp(-Parameters.Curl.VortexDecay * travel.Marched);
        if (isFirstMarch)
        {
            ClearOuterRing(plane.Values.Pointer);
        }
    }

    internal override void SetAmplitude(WakePlane plane, double fade, double rotorDiameter, bool slotWasHeld)
    {
        if (!slotWasHeld)
        {
            gradient.Span.Clear();
        }

        WriteAmplitude(plane, plane.Values.Pointer, gradient.Pointer, fade, rotorDiameter);
    }

    internal override void ReadProfile(WakeProfile kind, WakePlane plane, WakePlane? marched, double rotorSpeed, Span<float> destination)
    {
        var field = kind == WakeProfile.AxialDeficit ? plane.Values : scratch;
        if (kind == WakeProfile.RadialDeficit)
        {
            var lateral = unpacked.Pointer;
            PackedFlow.Unpack(plane, grid.Length, lateral);
            for (var node = 0; node < grid.Length; node += Width)
            {
                var outward = Fma(
                    Load(lateral + node),
                    Load(grid.DirectionY.Pointer + node),
                    Load(lateral + grid.Length + node) * Load(grid.DirectionZ.Pointer + node));
                (outward * (float)plane.State.CrossFlowScale).Store(scratch.Pointer + node);
            }
        }
        else if (kind != WakeProfile.AxialDeficit)
        {
            var eddy = ViscosityOn(plane, rotorSpeed);
            var ambient = kind == WakeProfile.ShearViscosity ? 0 : (float)eddy.Ambient;
            var share = kind switch { WakeProfile.Viscosity => Parameters.Curl.ViscosityScale, WakeProfile.ShearViscosity => 1, _ => 0 };
            WriteViscosity(plane, eddy, ambient, share, scratch.Pointer);
        }

        grid.AzimuthalMean(field.Span, destination, ringWeights);
    }

    /// <summary>The least number of equal parts of a time (s) in which the march is stable.</summary>
    private double StableParts(in PlaneState state, in EddyViscosity eddy, double largestViscosity, double time)
    {
        var perArea = time / (Parameters.RadialStep * Parameters.RadialStep);
        var leastViscosity = eddy.Ambient + Parameters.Curl.ViscosityScale * Math.Max(eddy.ShearFloor, 0);
        var squaredCourant = state.CrossFlowPeak * state.CrossFlowScale * state.CrossFlowScale * time * perArea;
        var forAdvection = squaredCourant / (2 * leastViscosity * perArea + ToleratedGrowth * time / Parameters.TimeStep);
        return Math.Max(1, Math.Ceiling(Math.Max(largestViscosity * perArea / DiffusionLimit, forAdvection)));
    }

    /// <summary>
    /// Tabulates the diffusive fluxes and the advection term, both times two steps of the grid and the latter in the unit of the unpacked
    /// cross-flow, and returns the largest viscosity.
    /// </summary>
    /// <param name="coming">The plane that is marched next. Wakes outgrow the caches, so its cross-flow is fetched meanwhile.</param>
    [MethodImpl(Lanes.Kernel)]
    private float FindFluxes(WakePlane plane, in EddyViscosity eddy, float* coming)
    {
        float* axial = plane.Values.Pointer, crossFlow = axial + grid.Length, comingFlow = coming + grid.Length;
        float* alongY = fluxY.Pointer, alongZ = fluxZ.Pointer, carried = advection.Pointer;
        Lane ambient = (float)eddy.Ambient, least = (float)(eddy.Ambient + Parameters.Curl.ViscosityScale * eddy.ShearFloor);
        Lane perDifference = (float)(Parameters.Curl.ViscosityScale * eddy.PerGradient * 0.5 / Parameters.RadialStep);
        Lane largest = 0;
        var stencil = new PlaneGrid.Stencil(grid);
        for (nint node = grid.InteriorStart, end = grid.InteriorEnd; node < end; node += Width)
        {
            Lanes.Prefetch(comingFlow + node);
            var steepness = stencil.Differences(axial, node, out var acrossY, out var acrossZ);
            var packed = Load(crossFlow + node);
            Fma(PackedFlow.Lateral(packed), acrossY, PackedFlow.Vertical(packed) * acrossZ).Store(carried + node);
            var viscosity = Max(Fma(perDifference, steepness, ambient), least);
            largest = Max(largest, viscosity);
            (viscosity * acrossY).Store(alongY + node);
            (viscosity * acrossZ).Store(alongZ + node);
        }

        return Greatest(largest);
    }

    /// <summary>Takes one explicit step (s) at the interior nodes, and returns the deepest deficit.</summary>
    /// <param name="coming">The plane that is marched next, whose deficit is fetched meanwhile.</param>
    [MethodImpl(Lanes.Kernel)]
    private float Update(WakePlane plane, double step, float* coming)
    {
        float* axial = plane.Values.Pointer, interior = grid.Interior.Pointer;
        float* alongY = fluxY.Pointer, below = fluxZ.Pointer - grid.Side, above = fluxZ.Pointer + grid.Side, carried = advection.Pointer;
        var perDifference = 0.5 / Parameters.RadialStep;
        Lane diffusion = (float)(step * perDifference * perDifference);
        Lane transport = (float)(-step * perDifference * plane.State.CrossFlowScale * PackedFlow.Unit(plane.State));
        Lane deepest = 0;
        for (nint node = grid.InteriorStart, end = grid.InteriorEnd; node < end; node += Width)
        {
            Lanes.Prefetch(coming + node);
            var divergence = Load(alongY + node + 1) - Load(alongY + node - 1) + (Load(above + node) - Load(below + node));
            var next = Fma(divergence, diffusion, Fma(transport, Load(carried + node), Load(axial + node)));

            // Squares of smaller values would be subnormal in the merging, which is slow on many processors.
            next &= (Abs(next) > 1e-12f) & Load(interior + node);
            next.Store(axial + node);
            deepest = Min(deepest, next);
        }

        return Least(deepest);
    }

    private void ClearOuterRing(float* values)
    {
        for (var node = 0; node < grid.Length; node += Width)
        {
            var isInterior = Load(grid.Interior.Pointer + node);
            (Load(values + node) & isInterior).Store(values + node);
            (Load(values + grid.Length + node) & isInterior).Store(values + grid.Length + node);
        }
    }

    /// <summary>A box filter that reaches a number of nodes each way, in two passes; the rings that it cannot reach become zero.</summary>
    private void Smooth(float* field, int reach)
    {
        var side = grid.Side;
        var weight = 1f / ((2 * reach + 1) * (2 * reach + 1));
        for (var pass = 0; reach > 0 && pass < 2; pass++)
        {
            var stride = pass == 0 ? 1 : side;
            var from = pass == 0 ? field : scratch.Pointer;
            var to = pass == 0 ? scratch.Pointer : field;
            new Span<float>(to, grid.Length).Clear();
            for (var row = pass * reach; row < side - pass * reach; row++)
            {
                var end = (row + 1) * side - reach;
                for (var node = row * side + reach; node < end; node += Width)
                {
                    Lane sum = 0;
                    for (var offset = -reach; offset <= reach; offset++)
                    {
                        sum += Load(from + node + offset * stride);
                    }

                    // What overhangs the row is zero, until the next row writes over it.
                    ((pass == 0 ? sum : weight * sum) & (Indices < end - node)).Store(to + node);
                }
            }
        }
    }

    private void WriteViscosity(WakePlane plane, in EddyViscosity eddy, float ambient, double shearShare, float* destination)
    {
        new Span<float>(destination, grid.Length).Clear();
        grid.Gradient(plane.Values.Pointer, destination);
        for (var node = 0; node < grid.Length; node += Width)
        {
            var shear = Max(Load(destination + node) * (float)eddy.PerGradient, (float)eddy.ShearFloor);
            Fma(shear, (float)shearShare, ambient).Store(destination + node);
        }
    }

    /// <summary>Keeps the shear viscosity and the two derivatives, one grid after the other.</summary>
    private void KeepImages(WakePlane plane, in EddyViscosity eddy)
    {
        fixed (float* images = plane.Diagnostics)
        {
            WriteViscosity(plane, eddy, 0, 1, images);
            for (var node = grid.InteriorStart; node < grid.InteriorEnd; node += Width)
            {
                new PlaneGrid.Stencil(grid).Gradient(plane.Values.Pointer, node, out var slopeY, out var slopeZ);
                slopeY.Store(images + grid.Length + node);
                slopeZ.Store(images + 2 * grid.Length + node);
            }
        }
    }
}
