using ClusterFarm.Physics.Numerics;
using MathNet.Numerics.Interpolation;

namespace ClusterFarm.Physics.Wind;

/// <summary>A uniform wind at one instant. Speeds are in m/s and angles in radians; linear shears are per reference length.</summary>
public readonly record struct UniformState(
    double Speed, double Direction, double VerticalSpeed, double HorizontalShear, double Exponent, double VerticalShear, double Gust,
    double Upflow);

/// <summary>A sheared wind that changes everywhere at once. A steady wind is one with a single state.</summary>
public sealed class UniformWind : InflowField
{
    private readonly double[] times;
    private readonly UniformState[] states;
    private readonly IInterpolation[] curves;

    /// <summary>Makes a wind that passes through states at rising times, and holds the first and the last.</summary>
    /// <param name="cubic">Whether a spline with level ends joins the states, not straight lines.</param>
    public UniformWind(double[] times, UniformState[] states, bool cubic)
    {
        (this.times, this.states) = (times, states);
        curves = times.Length == 1 ? [] :
        [
            Curve(state => state.Speed), Curve(state => state.Direction), Curve(state => state.VerticalSpeed),
            Curve(state => state.HorizontalShear), Curve(state => state.Exponent), Curve(state => state.VerticalShear),
            Curve(state => state.Gust), Curve(state => state.Upflow),
        ];

        IInterpolation Curve(Func<UniformState, double> quantity) => cubic
            ? CubicSpline.InterpolateBoundariesSorted(
                times, [.. states.Select(quantity)], SplineBoundaryCondition.FirstDerivative, 0, SplineBoundaryCondition.FirstDerivative, 0)
            : LinearSpline.InterpolateSorted(times, [.. states.Select(quantity)]);
    }

    /// <summary>The height (m) at which the speed is given.</summary>
    public required double ReferenceHeight { get; init; }

    /// <summary>The length (m) that linear shears refer to.</summary>
    public required double ReferenceLength { get; init; }

    /// <summary>The state at a time (s).</summary>
    public UniformState At(double time) => time >= times[^1] ? states[^1] : time <= times[0] ? states[0] : new(
        curves[0].Interpolate(time), curves[1].Interpolate(time), curves[2].Interpolate(time), curves[3].Interpolate(time),
        curves[4].Interpolate(time), curves[5].Interpolate(time), curves[6].Interpolate(time), curves[7].Interpolate(time));

    /// <inheritdoc/>
    public override IAmbientGrid Open(Grid grid, GridWindow window, AmbientClock clock) => new UniformGrid(this, grid, clock);

    /// <inheritdoc/>
    public override double MeanSpeed(double height)
    {
        double sum = 0;
        foreach (UniformState state in states)
        {
            sum += Math.Abs(SpeedAt(state, height, PowerLaw(height, state.Exponent)));
        }

        return sum / states.Length;
    }

    internal double PowerLaw(double height, double exponent) => height > 0 ? Math.Pow(height / ReferenceHeight, exponent) : 0;

    /// <summary>V [(z/H)ⁿ + s_v (z − H)/L] + V_g, the speed before horizontal shear (InflowWind manual, uniform wind).</summary>
    internal double SpeedAt(in UniformState state, double height, double powerLaw) =>
        state.Speed * (powerLaw + state.VerticalShear * (height - ReferenceHeight) / ReferenceLength) + state.Gust;
}
