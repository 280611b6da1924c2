using ClusterFarm.Formats;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Turbines.Disks;
using ClusterFarm.Studio.Setup;
using MathNet.Numerics.Interpolation;

namespace ClusterFarm.Studio.Plants;

/// <summary>Reads the turbine of a windIO plant: a thrust curve, and a curve of power or Cp or only a rated power.</summary>
internal static class WindIOTurbine
{
    // A power that is no straight line between its points is tabled this finely, which keeps it within 0.1 % of the rated (m/s).
    private const double Step = 0.2;

    // A thrust curve may fall short of the power's by rounding (m/s).
    private const double Slack = 0.5;

    public static PublishedTurbine Read(YamlValue turbine, Problems problems)
    {
        var (diameter, height) = PublishedTurbine.SizeOf(turbine);
        var (performance, check) = (turbine["performance"], new CurveCheck(diameter));
        var (power, how) = performance.Has("power_curve") ? (Curve.Of(performance, "power", Bounds.Between(-1e9, 1e9)), "its power curve")
            : performance.Has("Cp_curve") ? (FromCoefficients(performance, check), "its Cp curve")
            : performance.Has("rated_power") ? (FromRating(performance), "the cube of the speed above cut-in, up to its rated power")
            : throw performance.Refusal("has no power_curve, Cp_curve or rated_power; add one");
        var thrust = Curve.Of(performance, "Ct", PublishedTurbine.Thrusts);
        var first = performance.Find("cutin_wind_speed")?.Number(Bounds.AtLeast(0).Below(power.Speeds[^1]), "m/s") ?? power.Speeds[0];
        first = Math.Max(first, power.Speeds[0]);
        var last = performance.Find("cutout_wind_speed")?.Number(PublishedTurbine.Speeds, "m/s") ?? power.Speeds[^1];
        if (last <= first)
        {
            throw performance["cutout_wind_speed"].Refusal($"must be above the first speed with power, {first} m/s");
        }

        performance.RefuseUnknown("Cp_curve rated_power rated_wind_speed generator_efficiency");
        var speeds = power.Speeds.Concat(thrust.Speeds).Select(speed => Math.Clamp(speed, first, last)).Append(last);
        CurvePoint[] curves = [.. speeds.Select(speed => Math.Round(speed, 6)).Distinct().Order()
            .Select(speed => new CurvePoint(speed, power.At(speed), thrust.At(speed)))];
        foreach (var (curve, what) in new[] { (power, "power"), (thrust, "thrust") })
        {
            if (Array.Exists(curves, point => point.Power > 0 && !curve.Reaches(point.WindSpeed)))
            {
                problems.Warn(performance.Where, $"the {what} is given from {curve.Speeds[0]} to {curve.Speeds[^1]} m/s, but the turbine "
                    + "runs beyond that; there it keeps the nearest value");
            }
        }

        check.RequirePossible(curves, performance.Where, "check rotor_diameter, and give powers in W", problems);
        var name = YamlValue.Short(turbine.Find("name")?.Word() ?? turbine.Name);
        return new(name, new(diameter, height, curves), turbine.Where,
            $"{turbine.Where}: a windIO turbine that runs from {first:G4} to {last:G4} m/s; its power follows {how}");
    }

    // Between sparse points above rated wind, a straight Cp would give more power than at either.
    private static Curve FromCoefficients(YamlValue performance, CurveCheck check)
    {
        var coefficient = Curve.Of(performance, "Cp", Bounds.Between(-1, 1));
        var efficiency = performance.Find("generator_efficiency")?.Number(Bounds.Positive.AtMost(1)) ?? 1;
        var rated = performance.Find("rated_power")?.Number(Bounds.Positive, "W") ?? double.MaxValue;
        var most = Math.Min(coefficient.Speeds.Max(Power), rated);
        return Curve.Tabled(coefficient.Speeds, speed => Math.Min(Power(speed), most));

        double Power(double speed) => efficiency * coefficient.At(speed) * speed * check.Force(speed);
    }

    // The curve of IEA Wind Task 37's case studies, from which this description comes
    private static Curve FromRating(YamlValue performance)
    {
        var power = performance["rated_power"].Number(Bounds.Positive.AtMost(1e9), "W");
        var cutIn = performance["cutin_wind_speed"].Number(PublishedTurbine.Speeds, "m/s");
        var rated = performance["rated_wind_speed"].Number(Bounds.Above(cutIn).AtMost(200), "m/s");
        var cutOut = performance["cutout_wind_speed"].Number(Bounds.Between(rated, 200), "m/s");
        var rising = Curve.Tabled([cutIn, rated], speed => power * Math.Pow((speed - cutIn) / (rated - cutIn), 3));
        return cutOut > rated ? new([.. rising.Speeds, cutOut], [.. rising.Values, power]) : rising;
    }

    /// <summary>Values against rising wind speeds: straight between them, and constant beyond.</summary>
    private sealed record Curve(double[] Speeds, double[] Values)
    {
        private readonly LinearSpline line = LinearSpline.InterpolateSorted(Speeds, Values);

        public static Curve Of(YamlValue performance, string quantity, Bounds bounds)
        {
            var curve = performance[$"{quantity}_curve"];
            var speeds = curve[$"{quantity}_wind_speeds"];
            return new(PublishedTurbine.RisingSpeeds(speeds), curve[$"{quantity}_values"].NumbersFor(speeds, bounds));
        }

        public static Curve Tabled(double[] corners, Func<double, double> value)
        {
            var steps = Enumerable.Range(0, (int)(corners[^1] / Step) + 1).Select(step => Math.Round(step * Step, 6));
            double[] speeds = [.. corners.Union(steps.Where(speed => speed > corners[0] && speed < corners[^1])).Order()];
            return new(speeds, Array.ConvertAll(speeds, speed => value(speed)));
        }

        public double At(double speed) => line.Interpolate(Math.Clamp(speed, Speeds[0], Speeds[^1]));

        public bool Reaches(double speed) => speed >= Speeds[0] - Slack && speed <= Speeds[^1] + Slack;
    }
}
