using ClusterFarm.Physics.Turbines;
using ClusterFarm.Physics.Turbines.Aero;
using static System.Math;
using static ClusterFarm.Physics.Turbines.Aero.StallConstant;

namespace ClusterFarm.Tests.Physics.Turbines.Aero;

/// <summary>The Beddoes-Leishman model for one section, equation by equation and in double precision.</summary>
internal sealed class ScalarBeddoesLeishman(Aerofoil aerofoil, double chord, double step, double sound, bool gonzalez)
{
    private readonly Polar polar = aerofoil.Polars[0];
    private readonly StallConstants c = aerofoil.Constants[0];
    private readonly Dictionary<string, (double Input, double Deficiency)> lags = [];
    private double filtered = double.NaN, rate, smoothRate, acceleration, age, sigma1 = 1, sigma3 = 1, vortex, stored = double.NaN, trend;

    /// <summary>Whether a vortex has been shed so far.</summary>
    public bool HasStalled { get; private set; }

    public (double Lift, double Drag, double Moment) Advance(double attack, double speed)
    {
        var (mach, travel, zero) = (speed / sound, 2 * speed * step / chord, c[ZeroLiftAngle]);
        var (beta, time, keep) = (Sqrt(1 - mach * mach), chord / sound, Exp(-2 * c[FilterFrequency] * Max(speed, 1) * step / chord));
        var (slope, before) = (c[NormalSlope] / beta, double.IsNaN(filtered) ? attack : filtered);
        filtered = keep * before + (1 - keep) * attack;
        var q = (filtered - before) * chord / (speed * step);
        (acceleration, smoothRate, rate) = (keep * acceleration + (1 - keep) * (q - rate) / step, keep * smoothRate + (1 - keep) * q, q);
        var attackRate = smoothRate * speed / chord;

        var g = c[NormalSlope] * mach * mach * beta * (c[A1] * c[B1] + c[A2] * c[B2]);
        var (ka, kq) = (1 / (1 - mach + g / 2), 1 / (1 - mach + g));
        var km = 7 / (15 * (1 - mach) + 1.5 * c[NormalSlope] * c[A5] * c[B5] * beta * mach * mach);
        var byAttack = 3 * ka * time * Lagged("Ka", attackRate, step / (0.75 * ka * time)) / mach;
        var byPitch = -0.75 * kq * time * Lagged("Kq", acceleration, step / (0.75 * kq * time)) / mach;
        double Shed(string name, double input) => c[A1] * (input - Lagged(name + 1, input, c[B1] * beta * beta * travel))
            + c[A2] * (input - Lagged(name + 2, input, c[B2] * beta * beta * travel));
        var effective = filtered - zero - Shed("X", filtered);
        var lagged = Lagged("Np", slope * effective + byAttack + byPitch, travel / c[PressureTime]);
        var angle = zero + lagged / slope;

        var point = Lagged("f", Separation(angle, slope), sigma1 * travel / c[SeparationTime]);
        var suction = Chordwise(angle) / (lagged * (gonzalez ? angle : Tan(angle)));
        var chordPoint = Lagged("fc", Min(1.44, Pow(suction + 0.2, 2)), travel / c[SeparationTime]);
        var kept = gonzalez ? Pow((1 + 2 * Sqrt(point)) / 3, 2) : Pow((1 + Sqrt(point)) / 2, 2);
        var (rising, lift, decay) = (attackRate * (filtered - zero), slope * effective * (1 - kept), sigma3 * travel / c[VortexDecayTime]);
        vortex = age > c[VortexTravelTime] && rising > 0
            ? vortex * Exp(gonzalez ? -2 * decay : -decay)
            : Max(0, vortex * Exp(-decay) + (double.IsNaN(stored) ? 0 : lift - stored) * Exp(-decay / 2));
        stored = lift;

        var still = Separation(effective + zero, slope);
        var separated = still >= 1 ? 0 : (Normal(effective + zero) - slope * effective * still) / (1 - still);
        var normal = byAttack + byPitch + (gonzalez
            ? slope * effective * kept + slope * smoothRate / 2 - Shed("Q", smoothRate)
            : slope * effective * point + separated * (1 - point));
        var chordwise = slope * effective * (gonzalez ? attack : Tan(effective + zero)) * (Sqrt(chordPoint) - 0.2)
            + (gonzalez ? 0 : vortex * effective * (1 - age / c[VortexTravelTime]));
        var turning = time * Lagged("Km", acceleration, step / (km * km * time)) / mach;
        var shedRate = smoothRate - c[A5] * (smoothRate - Lagged("K3", smoothRate, c[B5] * beta * beta * travel));
        var arm = Abs(Normal(angle)) < 0.01 ? 0 : (At(polar.Moment!, angle) - c[ZeroLiftMoment]) / Normal(angle);
        var moment = -slope * shedRate * chord / (16 * speed) - byAttack / 4
            - c[VortexCentre] * (1 - Cos(PI * age / c[VortexTravelTime])) * vortex
            + (gonzalez
                ? c[ZeroLiftMoment] + normal * Lagged("fm", arm, travel / c[SeparationTime]) - 7 * km * km * turning / 12
                : At(polar.Moment!, Lagged("am", angle, 10 * sigma1 * travel / c[SeparationTime])) - byPitch / 4 - ka * ka * turning / 3);
        normal += age > 0 ? vortex : 0;
        Switch(lagged, point, rising, acceleration * (filtered - zero), travel);
        return (normal * Cos(attack) + chordwise * Sin(attack), normal * Sin(attack) - chordwise * Cos(attack) + c[ZeroLiftDrag], moment);
    }

    private void Switch(double normal, double point, double rising, double speeding, double travel)
    {
        var crossing = c[VortexTravelTime];
        var (stalled, onChord) = (normal > c[PositiveStall] || normal < c[NegativeStall], age > 0 && age <= crossing);
        var (separating, period) = (gonzalez ? Abs(normal) > trend : point < trend, crossing + 2 * (1 - point) / c[Strouhal]);
        if (gonzalez)
        {
            sigma1 = separating && (stalled || (age > 0.001 && age < crossing)) ? 2 : !separating && !stalled ? 0.5 : 1;
            age = (!stalled && !onChord) || (!separating && (age < 1e-4 || age + travel > 2 * crossing)) ? 0 : age + travel;
            age -= separating && age >= period ? period : 0;
        }
        else
        {
            sigma1 = separating ? rising < 0 ? 2 : !stalled ? 1 : trend <= 0.7 ? 2 : 1.75
                : rising > 0 ? 0.75 : onChord ? 0.25 : !stalled ? 0.5 : 1;
            sigma3 = !separating && speeding < 0 ? 1
                : age >= crossing && age <= 2 * crossing ? separating ? 3 : 4
                : rising < 0 ? onChord ? 2 : 4 : 1;
            age += age > 0 || stalled ? travel : 0;
            age = separating && age >= period ? 0 : age;
        }

        (trend, HasStalled) = (gonzalez ? Abs(normal) : point, HasStalled || age > 0);
    }

    /// <summary>An input less its deficiency function.</summary>
    private double Lagged(string name, double input, double exponent)
    {
        var (last, deficiency) = lags.GetValueOrDefault(name, (input, 0));
        lags[name] = (input, deficiency * Exp(-exponent) + (input - last) * Exp(-exponent / 2));
        return input - lags[name].Deficiency;
    }

    private double At(double[] column, double angle) => Piecewise.At(polar.Angle, column, angle);

    private double Normal(double angle) => At(polar.Lift, angle) * Cos(angle) + (At(polar.Drag, angle) - c[ZeroLiftDrag]) * Sin(angle);

    private double Chordwise(double angle) => At(polar.Lift, angle) * Sin(angle) - (At(polar.Drag, angle) - c[ZeroLiftDrag]) * Cos(angle);

    private double Separation(double angle, double slope) => Sqrt(Max(0, Normal(angle) / (slope * (angle - c[ZeroLiftAngle])))) is var root
        ? Min(1, Pow(gonzalez ? (3 * root - 1) / 2 : 2 * root - 1, 2))
        : 0;
}
