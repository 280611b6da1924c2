using System.Runtime.CompilerServices;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Physics.Turbines.Dampers;

/// <summary>What ties a mass to its carrier along one axis (SI units). Forces are positive where they pull the mass back.</summary>
/// <param name="Preload">A constant push on the mass along the axis.</param>
/// <param name="Table">Takes the place of the linear spring and the stops.</param>
public sealed record Suspension(double Stiffness, double Damping, Stops Stops = default, double Preload = 0, SpringTable? Table = null)
{
    /// <summary>The force on a mass at a displacement and a rate along this axis.</summary>
    /// <param name="reach">Where a table is read: the displacement itself, or the distance of a mass with several axes.</param>
    [MethodImpl(Lanes.Inline)]
    internal double Resistance(double place, double rate, double reach)
    {
        double spring = Table is null
            ? Stiffness * place + Stops.Resistance(place, rate)
            : Table.At(reach) * (reach == place ? 1 : place / reach);
        return spring + Damping * rate - Preload;
    }

    /// <summary>What the carrier feels beyond that. As in OpenFAST, a table replaces the linear spring for the mass alone.</summary>
    [MethodImpl(Lanes.Inline)]
    internal double Surplus(double place) => Table is null ? 0 : Stiffness * place;

    /// <summary>No root of m s² + c s + k lies beyond the greater of √(k/m) and c/m.</summary>
    internal double FastestRate(double mass) => Math.Max(
        Math.Sqrt((Table?.SteepestSlope ?? Stiffness + Stops.Stiffness) / mass), (Damping + Stops.Damping) / mass);
}

/// <summary>The two ends of a mass's travel (m): a spring on the overshoot, and a dashpot that acts only on the way out.</summary>
public readonly record struct Stops(double Negative, double Positive, double Stiffness, double Damping)
{
    [MethodImpl(Lanes.Inline)]
    internal double Resistance(double place, double rate)
    {
        double overshoot = place > Positive ? place - Positive : place < Negative ? place - Negative : 0;
        return Stiffness * overshoot + (overshoot * rate > 0 ? Damping * rate : 0);
    }
}

/// <summary>A spring's force (N) at two or more rising displacements (m), linear between them and beyond.</summary>
public sealed record SpringTable(double[] Places, double[] Forces)
{
    internal double SteepestSlope => Enumerable.Range(1, Places.Length - 1).Max(upper => Math.Abs(Slope(upper)));

    internal double At(double place)
    {
        int found = Places.AsSpan().BinarySearch(place), upper = Math.Clamp(found < 0 ? ~found : found, 1, Places.Length - 1);
        return Forces[upper] + Slope(upper) * (place - Places[upper]);
    }

    private double Slope(int upper) => (Forces[upper] - Forces[upper - 1]) / (Places[upper] - Places[upper - 1]);
}
