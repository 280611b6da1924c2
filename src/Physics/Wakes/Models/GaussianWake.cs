namespace ClusterFarm.Physics.Wakes.Models;

/// <summary>
/// The self-similar wake of Bastankhah and Porté-Agel (2014, Renewable Energy 70), which widens linearly and carries the rotor's thrust.
/// Its rate of growth rises with the turbulence as fitted by Niayifar and Porté-Agel (2016, Energies 9).
/// </summary>
internal sealed class GaussianWake() : FormulaWake("Gaussian", Growth, GrowthPerIntensity)
{
    /// <summary>The initial width has no bound as the thrust coefficient nears 1, where momentum theory has long failed.</summary>
    private const double LargestThrust = 0.96;

    private static readonly ModelInput Growth = new("Growth", Usual: 0.003678, Least: 0, Most: 1);
    private static readonly ModelInput GrowthPerIntensity = new("GrowthPerTI", Usual: 0.3837, Least: 0, Most: 10);

    public override double Deficit(in ShedRotor rotor, double distance, double radius, ModelValues inputs)
    {
        var thrust = Math.Clamp(rotor.ThrustCoefficient, 0, LargestThrust);

        // β: the wake's area once the pressure has recovered, over the rotor's.
        var expansion = (1 + Math.Sqrt(1 - thrust)) / (2 * Math.Sqrt(1 - thrust));

        // σ/D = k* x/D + 0.2 √β
        var growth = inputs[Growth] + inputs[GrowthPerIntensity] * rotor.TurbulenceIntensity;
        var width = growth * distance / rotor.Diameter + 0.2 * Math.Sqrt(expansion);

        // C = 1 − √(1 − C_T/(8 (σ/D)²)). That has no value close behind the rotor, so there C is held at momentum theory's.
        var depth = 1 - Math.Sqrt(1 - Math.Min(thrust / (8 * width * width), thrust));

        // ΔU/U = C exp(−r²/(2σ²))
        var inWidths = radius / (width * rotor.Diameter);
        return rotor.Speed * depth * Math.Exp(-inWidths * inWidths / 2);
    }
}
