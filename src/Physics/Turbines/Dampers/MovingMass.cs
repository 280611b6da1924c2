using System.Numerics;
using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Turbines.Structure;
using static ClusterFarm.Physics.Numerics.Lanes;

namespace ClusterFarm.Physics.Turbines.Dampers;

/// <summary>How a damper's rest point moves, in the carrier's axes.</summary>
/// <param name="Acceleration">Gravity's opposite included.</param>
internal readonly record struct CarrierMotion(Vector3 Acceleration, Vector3 Spin, Vector3 SpinRate)
{
    /// <summary>This + wb (b − this) + wc (c − this).</summary>
    [MethodImpl(Inline)]
    public CarrierMotion Combine(float wb, in CarrierMotion b, float wc, in CarrierMotion c) => new(
        Acceleration + wb * (b.Acceleration - Acceleration) + wc * (c.Acceleration - Acceleration),
        Spin + wb * (b.Spin - Spin) + wc * (c.Spin - Spin),
        SpinRate + wb * (b.SpinRate - SpinRate) + wc * (c.SpinRate - SpinRate));
}

/// <summary>
/// A tuned mass on its way, in its carrier's axes. At r from the rest point P, its acceleration is
/// a = a_P + ω̇ × r + ω × (ω × r) + 2 ω × ṙ + r̈, and along each sprung axis m (a − g) is the spring's force.
/// </summary>
internal sealed class MovingMass
{
    private readonly Suspension? alongX, alongY, alongZ;
    private readonly Vector3 sprung;
    private readonly bool isRadial;
    private Instant before, now;

    public MovingMass(TunedMass parameters)
    {
        Parameters = parameters;
        (alongX, alongY, alongZ) = (parameters.Springs[0], parameters.Springs[1], parameters.Springs[2]);
        sprung = new(alongX is null ? 0 : 1, alongY is null ? 0 : 1, alongZ is null ? 0 : 1);
        (HeldMass, isRadial) = ((float)parameters.Mass * (Vector3.One - sprung), Vector3.Sum(sprung) > 1);
        before = now = At(parameters.Start, default);
    }

    public TunedMass Parameters { get; }

    /// <summary>The mass along each axis on which it is held, and 0 along the others.</summary>
    public Vector3 HeldMass { get; }

    public Vec3 Place => now.Place;

    public Vec3 Rate => now.Rate;

    /// <summary>Its displacement, its rate and its springs' pull on the carrier, at a fraction of the last step.</summary>
    [MethodImpl(Inline)]
    public (Vector3 Place, Vector3 Rate, Vector3 Pull) During(float phase) => (
        Vector3.Lerp(before.Place.ToSingle(), now.Place.ToSingle(), phase),
        Vector3.Lerp(before.Rate.ToSingle(), now.Rate.ToSingle(), phase),
        Vector3.Lerp(before.Pull.ToSingle(), now.Pull.ToSingle(), phase));

    /// <summary>Makes the present instant the start of a step.</summary>
    public void Begin() => before = now;

    /// <summary>One classical Runge-Kutta step, given the carrier's motion at its start, middle and end.</summary>
    [MethodImpl(Kernel)]
    public void Step(double h, in CarrierMotion start, in CarrierMotion middle, in CarrierMotion end)
    {
        (Vec3 r, Vec3 v1) = (now.Place, now.Rate);
        Vec3 a1 = Acceleration(r, v1, start), v2 = v1 + h / 2 * a1;
        Vec3 a2 = Acceleration(r + h / 2 * v1, v2, middle), v3 = v1 + h / 2 * a2;
        Vec3 a3 = Acceleration(r + h / 2 * v2, v3, middle), v4 = v1 + h * a3;
        Vec3 a4 = Acceleration(r + h * v3, v4, end);
        now = At(r + h / 6 * (v1 + 2 * (v2 + v3) + v4), v1 + h / 6 * (a1 + 2 * (a2 + a3) + a4));
    }

    public void Sync(StateArchive archive)
    {
        archive.Sync("tuned mass before", ref before);
        archive.Sync("tuned mass", ref now);
    }

    private Instant At(Vec3 place, Vec3 rate)
    {
        Vec3 surplus = new(alongX?.Surplus(place.X) ?? 0, alongY?.Surplus(place.Y) ?? 0, alongZ?.Surplus(place.Z) ?? 0);
        return new(place, rate, Resistance(place, rate) + surplus);
    }

    [MethodImpl(Kernel)]
    private Vec3 Acceleration(Vec3 place, Vec3 rate, in CarrierMotion carrier)
    {
        Vector3 r = place.ToSingle(), spin = carrier.Spin;
        Vector3 carried = carrier.Acceleration + Vector3.Cross(carrier.SpinRate, r)
            + Vector3.Cross(spin, Vector3.Cross(spin, r) + 2 * rate.ToSingle());
        return -(sprung * carried).ToDouble() - Resistance(place, rate) / Parameters.Mass;
    }

    [MethodImpl(Inline)]
    private Vec3 Resistance(Vec3 place, Vec3 rate)
    {
        double reach = isRadial ? place.Length : place.X + place.Y + place.Z;
        return new(
            alongX?.Resistance(place.X, rate.X, reach) ?? 0, alongY?.Resistance(place.Y, rate.Y, reach) ?? 0,
            alongZ?.Resistance(place.Z, rate.Z, reach) ?? 0);
    }

    private readonly record struct Instant(Vec3 Place, Vec3 Rate, Vec3 Pull);
}
