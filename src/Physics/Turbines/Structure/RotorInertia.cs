using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using ClusterFarm.Physics.Turbines.Beams;
using ClusterFarm.Physics.Turbines.Simd;
using static ClusterFarm.Physics.Numerics.Lanes;
using PerBlade = System.Runtime.Intrinsics.Vector128<float>;

namespace ClusterFarm.Physics.Turbines.Structure;

/// <summary>
/// Kane's equations of the blades and the hub, one to a lane. With a the apex's acceleration (gravity's opposite included) and α the
/// rotor's angular acceleration, a blade takes from the hub the force and the moment
/// <code>
///     F = m a + α × c + L q̈ + F₀        T = c × a + J α + H q̈ + T₀        while        Lᵀ a + Hᵀ α + M q̈ + G₀ = 0.
/// </code>
/// Eliminating q̈ leaves the whole rotor as one articulated body (Featherstone, 1983), whose load is linear in a and α.
/// </summary>
internal sealed class RotorInertia(BladeIntegrals integrals, Pose pose)
{
    /// <summary>In the base frame, by rows: F = Mass a + Coupling α + Force, and T = Couplingᵀ a + Rotary α + Moment.</summary>
    public Frame Mass, Coupling, Rotary;

    public Vector3 Force, Moment;

    /// <summary>M⁻¹ G₀.</summary>
    public BladeTriple Yielding;

    // In each blade's axes. A row of a matrix is a component in space, and holds a value for each mode.
    // The rows of withX are ∫ v x dm for the components of a mode's partial velocity v; likewise withY and withZ.
    private BladeMatrix withX, withY, withZ, shortenedX, shortenedY, linear, angular;
    private BladeSymmetric inertia, compliance;
    private BladeTriple centre, spin, force, moment, modal;

    // In the base frame: L, H, and their products with M⁻¹.
    private BladeMatrix outerLinear, outerAngular, yieldLinear, yieldAngular;

    /// <summary>What exact blades add. Their load on a hub that does not accelerate then replaces the air's in the input.</summary>
    public RootInertia? ExactBlades { get; set; }

    [MethodImpl(Kernel)]
    public void Update(in StructureInput input)
    {
        spin = pose.Blade.Times(BladeTriple.Of(pose.RotorSpin));
        IntegrateShortening();
        IntegrateShapes();
        SumModalBias(input);
        SumRootBias(input);
        Rotate();
        Articulate();
        ArticulateRotation();
        ExactBlades?.AddTo(this, pose.Blade);
    }

    /// <summary>The modal accelerations, once those of the apex are known.</summary>
    /// <param name="yielding">M⁻¹ G₀, or its change.</param>
    [MethodImpl(Inline)]
    public BladeTriple Accelerations(Vector3 apex, Vector3 rotor, in BladeTriple yielding) =>
        -(yieldLinear.TransposeTimes(BladeTriple.Of(apex)) + yieldAngular.TransposeTimes(BladeTriple.Of(rotor)) + yielding);

    /// <summary>What a change of the state and of the input adds to <see cref="Force"/>, <see cref="Moment"/> and M⁻¹ G₀.</summary>
    [MethodImpl(Kernel)]
    public void Revise(ref State change, in StructureInput input, out Wrench load, out BladeTriple yielding)
    {
        BladeTriple modes = compliance.Times(ElasticBias(change.Blades(), change.BladeRates(), input));
        load = new(
            -(pose.Blade.TransposeTimes(input.BladeForce) + outerLinear.Times(modes)).Sum(),
            -(pose.Blade.TransposeTimes(input.BladeMoment) + outerAngular.Times(modes)).Sum());
        yielding = modes;
    }

    /// <summary>The load of each blade on the hub, about the apex and in the blade's axes.</summary>
    [MethodImpl(Kernel)]
    public void BladeLoads(Vector3 apex, Vector3 rotor, out BladeTriple bladeForce, out BladeTriple bladeMoment)
    {
        BladeTriple modes = Accelerations(apex, rotor, Yielding), a = pose.Blade.Times(BladeTriple.Of(apex));
        BladeTriple alpha = pose.Blade.Times(BladeTriple.Of(rotor));
        bladeForce = -(force.Plus(integrals.Mass, a) + alpha.Cross(centre) + linear.Times(modes));
        bladeMoment = -(moment + centre.Cross(a) + inertia.Times(alpha) + angular.Times(modes));
        if (ExactBlades is not null)
        {
            ExactBlades.Resist(a, alpha, out BladeTriple takenForce, out BladeTriple takenMoment);
            (bladeForce, bladeMoment) = (bladeForce - takenForce, bladeMoment - takenMoment);
        }
    }

    [MethodImpl(Inline)]
    private static void Evaluate(in InlineArray6<BladeSymmetric> forms, in BladeSymmetric products, out BladeSymmetric values)
    {
        values.Diagonal = new(forms[0].Contract(products), forms[1].Contract(products), forms[2].Contract(products));
        values.Off = new(forms[3].Contract(products), forms[4].Contract(products), forms[5].Contract(products));
    }

    [MethodImpl(Inline)]
    private BladeTriple ElasticBias(in BladeTriple deflection, in BladeTriple rate, in StructureInput input) =>
        integrals.Stiffness.Times(deflection) + integrals.Damping.Times(rate) - input.BladeModal;

    /// <summary>The terms of second order in S: ∫ w z for the axial partial velocities w = −S q, and the modal mass's inverse.</summary>
    [MethodImpl(Kernel)]
    private void IntegrateShortening()
    {
        Unsafe.SkipInit(out BladeSymmetric products);
        products.SetProducts(pose.Deflection);
        Evaluate(integrals.SS, products, out BladeSymmetric sunk);
        withZ.Z = (Vector128.Create(0.5f) * sunk.Times(pose.Deflection)) - integrals.ZS.Times(pose.Deflection);
        Evaluate(integrals.SqSq, products, out BladeSymmetric axial);
        Invert(axial.Diagonal + integrals.XX.Diagonal + integrals.YY.Diagonal, axial.Off + integrals.XX.Off + integrals.YY.Off);
    }

    /// <summary>Inverts the modal mass among the free modes; the others get no acceleration.</summary>
    [MethodImpl(Kernel)]
    private void Invert(in BladeTriple diagonal, in BladeTriple off)
    {
        BladeTriple free = integrals.Free;
        PerBlade one = PerBlade.One, yz = off.X * free.Y * free.Z, xz = off.Y * free.X * free.Z, xy = off.Z * free.X * free.Y;
        PerBlade xx = diagonal.X + (one - free.X), yy = diagonal.Y + (one - free.Y), zz = diagonal.Z + (one - free.Z);
        BladeTriple minors = new(yy * zz - yz * yz, xx * zz - xz * xz, xx * yy - xy * xy);
        BladeTriple cofactors = new(xy * xz - xx * yz, xy * yz - yy * xz, xz * yz - zz * xy);
        PerBlade scale = one / (xx * minors.X + xy * cofactors.Z + xz * cofactors.Y);
        compliance.Diagonal = scale * new BladeTriple(minors.X * free.X, minors.Y * free.Y, minors.Z * free.Z);
        compliance.Off = scale * cofactors;
    }

    [MethodImpl(Kernel)]
    private void IntegrateShapes()
    {
        BladeIntegrals of = integrals;
        BladeTriple q = pose.Deflection;
        shortenedX.X = of.XS[0].Times(q);
        shortenedX.Y = of.XS[1].Times(q);
        shortenedX.Z = of.XS[2].Times(q);
        shortenedY.X = of.YS[0].Times(q);
        shortenedY.Y = of.YS[1].Times(q);
        shortenedY.Z = of.YS[2].Times(q);
        withX.X = of.XX.Times(q);
        withX.Y = of.XY.TransposeTimes(q);
        withX.Z = -shortenedX.TransposeTimes(q);
        withY.X = of.XY.Times(q);
        withY.Y = of.YY.Times(q);
        withY.Z = -shortenedY.TransposeTimes(q);
        withZ.X = of.XZ.Plus(Vector128.Create(-0.5f), shortenedX.Times(q));
        withZ.Y = of.YZ.Plus(Vector128.Create(-0.5f), shortenedY.Times(q));
        IntegrateMoments();
    }

    [MethodImpl(Kernel)]
    private void IntegrateMoments()
    {
        BladeIntegrals of = integrals;
        BladeTriple q = pose.Deflection;
        linear.X = of.X;
        linear.Y = of.Y;
        linear.Z = -of.S.Times(q);
        angular.X = withY.Z - withZ.Y;
        angular.Y = withZ.X - withX.Z;
        angular.Z = withX.Y - withY.X;
        centre = of.Centre + new BladeTriple(of.X.Dot(q), of.Y.Dot(q), 0.5f * linear.Z.Dot(q));
        PerBlade xx = withX.X.Dot(q), yy = withY.Y.Dot(q), zz = of.ZZ + 0.5f * (withZ.Z - of.ZS.Times(q)).Dot(q);
        inertia.Diagonal = of.HubInertia + new BladeTriple(yy + zz, xx + zz, xx + yy);
        inertia.Off = new(-withZ.Y.Dot(q), -withZ.X.Dot(q), -withY.X.Dot(q));
    }

    /// <summary>G₀: elastic, centrifugal, Coriolis and shortening terms, less the air's load.</summary>
    [MethodImpl(Kernel)]
    private void SumModalBias(in StructureInput input)
    {
        BladeTriple w = spin, rate = pose.DeflectionRate;
        PerBlade xx = w.X * w.X, yy = w.Y * w.Y, zz = w.Z * w.Z;
        BladeTriple sum = ElasticBias(pose.Deflection, rate, input);
        sum = sum.Plus(-(yy + zz), withX.X).Plus(-(xx + zz), withY.Y).Plus(-(xx + yy), withZ.Z);
        sum = sum.Plus(w.X * w.Y, withY.X + withX.Y).Plus(w.X * w.Z, withZ.X + withX.Z).Plus(w.Y * w.Z, withZ.Y + withY.Z);
        BladeTriple gyroscopic = (w.X * shortenedY.Axial).Plus(-w.Y, shortenedX.Axial).Plus(-w.Z, integrals.XY.Axial);
        modal = sum.Plus(Vector128.Create(2f), gyroscopic.Cross(rate));
        SumSinking();
    }

    /// <summary>Starts F₀ and T₀, and completes G₀, with the axial acceleration −q̇ᵀ S q̇.</summary>
    [MethodImpl(Kernel)]
    private void SumSinking()
    {
        BladeIntegrals of = integrals;
        Unsafe.SkipInit(out BladeSymmetric products);
        products.SetProducts(pose.DeflectionRate);
        Evaluate(of.SS, products, out BladeSymmetric sinking);
        modal += sinking.Times(pose.Deflection);
        force = new(default, default, -of.S.Contract(products));
        BladeTriple alongX = new(of.XS[0].Contract(products), of.XS[1].Contract(products), of.XS[2].Contract(products));
        BladeTriple alongY = new(of.YS[0].Contract(products), of.YS[1].Contract(products), of.YS[2].Contract(products));
        moment = new(-alongY.Dot(pose.Deflection), alongX.Dot(pose.Deflection), default);
    }

    [MethodImpl(Kernel)]
    private void SumRootBias(in StructureInput input)
    {
        BladeTriple w = spin, twice = pose.DeflectionRate + pose.DeflectionRate;
        force += w.Cross(w.Cross(centre) + linear.Times(twice)) - input.BladeForce;
        BladeTriple x = withX.Times(twice), y = withY.Times(twice), z = withZ.Times(twice);
        BladeTriple coriolis = ((x.X + y.Y + z.Z) * w).Plus(-w.X, x).Plus(-w.Y, y).Plus(-w.Z, z);
        moment += w.Cross(inertia.Times(w)) + coriolis - input.BladeMoment;
    }

    [MethodImpl(Kernel)]
    private void Rotate()
    {
        outerLinear.SetTransposeProduct(pose.Blade, linear);
        outerAngular.SetTransposeProduct(pose.Blade, angular);
        yieldLinear.X = compliance.Times(outerLinear.X);
        yieldLinear.Y = compliance.Times(outerLinear.Y);
        yieldLinear.Z = compliance.Times(outerLinear.Z);
        yieldAngular.X = compliance.Times(outerAngular.X);
        yieldAngular.Y = compliance.Times(outerAngular.Y);
        yieldAngular.Z = compliance.Times(outerAngular.Z);
        Yielding = compliance.Times(modal);
    }

    [MethodImpl(Kernel)]
    private void Articulate()
    {
        BladeTriple c = pose.Blade.TransposeTimes(centre);
        PerBlade mass = integrals.Mass;
        Mass = new(
            (new BladeTriple(mass, default, default) - yieldLinear.Times(outerLinear.X)).Sum(),
            (new BladeTriple(default, mass, default) - yieldLinear.Times(outerLinear.Y)).Sum(),
            (new BladeTriple(default, default, mass) - yieldLinear.Times(outerLinear.Z)).Sum());
        Coupling = new(
            (new BladeTriple(default, c.Z, -c.Y) - yieldAngular.Times(outerLinear.X)).Sum(),
            (new BladeTriple(-c.Z, default, c.X) - yieldAngular.Times(outerLinear.Y)).Sum(),
            (new BladeTriple(c.Y, -c.X, default) - yieldAngular.Times(outerLinear.Z)).Sum());
    }

    [MethodImpl(Kernel)]
    private void ArticulateRotation()
    {
        ref readonly BladeMatrix axes = ref pose.Blade;
        Rotary = new(
            (axes.TransposeTimes(inertia.Times(new(axes.X.X, axes.Y.X, axes.Z.X))) - yieldAngular.Times(outerAngular.X)).Sum(),
            (axes.TransposeTimes(inertia.Times(new(axes.X.Y, axes.Y.Y, axes.Z.Y))) - yieldAngular.Times(outerAngular.Y)).Sum(),
            (axes.TransposeTimes(inertia.Times(new(axes.X.Z, axes.Y.Z, axes.Z.Z))) - yieldAngular.Times(outerAngular.Z)).Sum());
        Force = (axes.TransposeTimes(force) - outerLinear.Times(Yielding)).Sum();
        Moment = (axes.TransposeTimes(moment) - outerAngular.Times(Yielding)).Sum();
    }
}
