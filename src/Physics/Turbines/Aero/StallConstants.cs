using static ClusterFarm.Physics.Turbines.Aero.StallConstant;

namespace ClusterFarm.Physics.Turbines.Aero;

/// <summary>The unsteady constants of one polar: those given, the usual values, and what can be read off the polar.</summary>
internal sealed class StallConstants
{
    public const int Count = (int)SeparatedLower + 1;
    private const double Degree = Math.PI / 180, Range = 20 * Degree, Smoothing = 2 * Degree, CriticalSeparation = 0.7;

    private static readonly (StallConstant Name, double Value)[] Usual =
    [
        (A1, 0.3), (A2, 0.7), (A5, 1), (B1, 0.14), (B2, 0.53), (B5, 5), (SeparationTime, 3), (VortexDecayTime, 6), (PressureTime, 1.7),
        (VortexTravelTime, 11), (Strouhal, 0.19), (VortexCentre, 0.2), (FilterFrequency, 0.5), (CutOut, 45 * Degree),
        (CutOutRange, 5 * Degree),
    ];

    private readonly Polar polar;
    private readonly double[] angles, values = new double[Count];

    public StallConstants(Polar polar, bool fittedSlopes)
    {
        (this.polar, angles) = (polar, polar.Angle);
        Array.Fill(values, double.NaN);
        foreach ((StallConstant name, double value) in polar.Given)
        {
            values[(int)name] = value;
        }

        foreach ((StallConstant name, double value) in Usual)
        {
            Default(name, value);
        }

        if (angles.Length > 3 && Array.Exists(polar.Lift, lift => lift != polar.Lift[0]))
        {
            Derive(fittedSlopes);
        }
        else
        {
            values[(int)NormalSlope] = values[(int)LiftSlope] = 0;
        }

        for (StallConstant name = 0; (int)name < Count; name++)
        {
            Default(name, 0);
        }
    }

    public double this[StallConstant name] => values[(int)name];

    /// <summary>Kirchhoff's separation point, and the lift of fully separated flow (Hansen, Gaunaa and Madsen, 2004).</summary>
    public PolarTable SeparationTable(bool cubic)
    {
        double[] attached = Array.ConvertAll(angles, angle => this[LiftSlope] * (angle - this[ZeroLiftAngle]));
        double[] point = new double[angles.Length], separated = new double[angles.Length];
        for (int row = 0; row < angles.Length; row++)
        {
            point[row] = Math.Abs(attached[row]) < 1e-6 ? 1 : Kirchhoff(Math.Max(0, polar.Lift[row] / attached[row]));
            separated[row] = point[row] < 1 ? (polar.Lift[row] - attached[row] * point[row]) / (1 - point[row]) : polar.Lift[row] / 2;
        }

        (int lowest, int highest) = FullSeparation(point);
        for (int row = 0; row < angles.Length; row++)
        {
            separated[row] = row <= lowest || row >= highest ? polar.Lift[row] : separated[row];
            double gap = attached[row] - separated[row];
            point[row] = Math.Abs(gap) < 1e-6 ? 1 : Math.Clamp((polar.Lift[row] - separated[row]) / gap, 0, 1);
        }

        return new(angles, [point, separated], cubic);
    }

    private static double Kirchhoff(double ratio) => Math.Min(1, Math.Pow(2 * Math.Sqrt(ratio) - 1, 2));

    /// <summary>The least-squares line through some rows.</summary>
    private static (double Slope, double Zero) FitLine(double[] x, double[] y, int first, int last)
    {
        (double intercept, double slope) = MathNet.Numerics.Fit.Line(x[first..(last + 1)], y[first..(last + 1)]);
        return (slope, slope == 0 ? 0 : -intercept / slope);
    }

    private void Default(StallConstant name, double value) => values[(int)name] = double.IsNaN(this[name]) ? value : this[name];

    private int Nearest(double angle) => Math.Clamp(Array.FindLastIndex(angles, row => row <= angle), 0, angles.Length - 2);

    /// <summary>The rows, outside the linear range, at which the separation point is least; the inner one if several are.</summary>
    private (int Lowest, int Highest) FullSeparation(double[] point)
    {
        (int lowest, int highest) = (0, angles.Length - 1);
        for (int row = 0, back = angles.Length - 1; back >= 0; row++, back--)
        {
            lowest = angles[row] < this[LinearLower] && point[row] <= point[lowest] ? row : lowest;
            highest = angles[back] > this[LinearUpper] && point[back] <= point[highest] ? back : highest;
        }

        return (lowest, highest);
    }

    private void Derive(bool fittedSlopes)
    {
        int leastDrag = -1;
        for (int row = 0; row < angles.Length; row++)
        {
            leastDrag = Math.Abs(angles[row]) <= Range && (leastDrag < 0 || polar.Drag[row] < polar.Drag[leastDrag]) ? row : leastDrag;
        }

        leastDrag = Math.Clamp(leastDrag < 0 ? Nearest(0) : leastDrag, 1, angles.Length - 2);
        Default(ZeroLiftDrag, polar.Drag[leastDrag]);
        double[] normal = new double[angles.Length], middles = new double[angles.Length - 1];
        for (int row = 0; row < angles.Length; row++)
        {
            normal[row] = polar.Lift[row] * Math.Cos(angles[row]) + (polar.Drag[row] - this[ZeroLiftDrag]) * Math.Sin(angles[row]);
            middles[Math.Max(0, row - 1)] = (angles[Math.Max(0, row - 1)] + angles[row]) / 2;
        }

        int first = Math.Max(0, Array.FindLastIndex(middles, angle => angle <= -Range));
        int last = Array.FindIndex(middles, angle => angle >= Range) is >= 0 and int found ? found : middles.Length - 1;
        double[] slopes = SmoothSlopes(middles, normal);
        double steepest = Piecewise.At(middles, slopes, angles[leastDrag]);
        Default(LinearUpper, LinearEnd(leastDrag, last, 1));
        Default(LinearLower, LinearEnd(fittedSlopes ? leastDrag : leastDrag - 1, first, -1));
        if (fittedSlopes)
        {
            double margin = (this[LinearUpper] - this[LinearLower]) / 5;
            int from = Math.Min(Nearest(this[LinearLower] + margin - 1e-9) + 1, angles.Length - 2);
            int to = Math.Max(from + 1, Nearest(this[LinearUpper] - margin));
            (double slope, double zero) = FitLine(angles, normal, from, to);
            Default(NormalSlope, slope);
            Default(ZeroLiftAngle, zero);
            Default(LiftSlope, FitLine(angles, polar.Lift, from, to).Slope);
        }
        else
        {
            (double normalSlope, double liftSlope, double middle) = (0, 0, (this[LinearLower] + this[LinearUpper]) / 2);
            for (int row = first; row <= last; row++)
            {
                (normalSlope, liftSlope) = (Math.Max(normalSlope, slopes[row]), Math.Max(liftSlope, Slope(polar.Lift, row)));
            }

            Default(NormalSlope, normalSlope);
            Default(LiftSlope, liftSlope);
            Default(ZeroLiftAngle, this[LiftSlope] == 0 ? 0 : middle - Piecewise.At(angles, polar.Lift, middle) / this[LiftSlope]);
        }

        Default(ZeroLiftMoment, polar.Moment is null ? 0 : Piecewise.At(angles, polar.Moment, this[ZeroLiftAngle]));
        DeriveStall(normal);

        // The linear range ends before the slope falls below 90 % of the greatest so far.
        double LinearEnd(int start, int limit, int direction)
        {
            int row = start;
            for (double greatest = steepest; (limit - row) * direction > 0; row += direction)
            {
                greatest = Math.Max(greatest, slopes[row]);
                if (slopes[row] < 0.9 * greatest)
                {
                    break;
                }
            }

            return row == leastDrag ? angles[leastDrag] : middles[Math.Clamp(row - direction, 0, middles.Length - 1)];
        }
    }

    private double Slope(double[] column, int row) => (column[row + 1] - column[row]) / (angles[row + 1] - angles[row]);

    /// <summary>The slopes between rows, smoothed with a triweight kernel.</summary>
    private double[] SmoothSlopes(double[] middles, double[] column)
    {
        double[] smooth = new double[middles.Length];
        for (int row = 0, first = 0; row < middles.Length; row++)
        {
            (double sum, double weights) = (0, 0);
            while (middles[first] <= middles[row] - Smoothing)
            {
                first++;
            }

            for (int other = first; other < middles.Length && middles[other] < middles[row] + Smoothing; other++)
            {
                double distance = (middles[other] - middles[row]) / Smoothing, bell = 1 - distance * distance, weight = bell * bell * bell;
                (sum, weights) = (sum + weight * Slope(column, other), weights + weight);
            }

            smooth[row] = sum / weights;
        }

        return smooth;
    }

    /// <summary>
    /// The leading edge stalls where the normal force falls so far below its tangent that the separation point is at 0.7.
    /// </summary>
    private void DeriveStall(double[] normal)
    {
        int lower = Math.Min(Nearest(this[LinearLower]) + 1, angles.Length - 2), upper = Math.Max(Nearest(this[LinearUpper]), lower + 1);
        double middle = (normal[lower] + normal[upper]) / 2;
        Default(SeparatedUpper, Critical(upper, Slope(normal, upper - 1), 1));
        Default(SeparatedLower, Critical(lower, Slope(normal, lower), -1));
        Default(PositiveStall, Piecewise.At(angles, normal, this[SeparatedUpper]));
        Default(NegativeStall, Piecewise.At(angles, normal, this[SeparatedLower]));

        double Critical(int end, double tangent, int direction)
        {
            double previous = 1;
            for (int row = end + direction; row >= 0 && row < angles.Length; row += direction)
            {
                double attached = normal[end] + tangent * (angles[row] - angles[end]) - middle;
                double point = attached == 0 ? 1 : Kirchhoff(Math.Max(0.25, (normal[row] - middle) / attached));
                if (point <= CriticalSeparation)
                {
                    return double.Lerp(angles[row - direction], angles[row], (previous - CriticalSeparation) / (previous - point));
                }

                previous = point;
            }

            return angles[direction > 0 ? ^1 : 0];
        }
    }
}
