using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Formats.Turbines;
using ClusterFarm.Formats.Wind;
using ClusterFarm.Formats.Wind.Inflow;
using ClusterFarm.Physics;
using ClusterFarm.Physics.ArrayEffects;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;
using ClusterFarm.Physics.Wind.FullFields;

namespace ClusterFarm.Formats.Checks;

/// <summary>
/// The rules of the chapter "Modeling Guidance" of FAST.Farm's manual. Breaking one costs accuracy, and never stops a run.
/// </summary>
/// <param name="speed">The mean wind speed at hub height (m/s).</param>
internal sealed class Guidance(Fleet fleet, FarmClock clock, AmbientWind wind, double speed)
{
    /// <summary>The rules are rules of thumb, and people round: a value may miss one by this factor.</summary>
    private const double Slack = 1.02;

    private readonly Deck deck = fleet.Deck;
    private readonly bool statesGrids = fleet.StatesGrids;
    private readonly TurbineEnvelope[] rotors = [.. fleet.Turbines.OfType<TurbineDeck>().Distinct().Select(turbine => turbine.Envelope)];

    private double Smallest => 2 * rotors.Min(rotor => rotor.Radius);

    private double Largest => 2 * rotors.Max(rotor => rotor.Radius);

    public void Apply(WakeParameters wakes, ArrayParameters array)
    {
        Domain(array.MeanderScale * Smallest);
        Clearance();
        Boxes();
        Wakes(wakes, array);
        if (wind is InflowWind { Domain.Source.Field: FullField field } inflow)
        {
            SyntheticWind(inflow, field);
        }
    }

    private static bool IsMultiple(double value, double unit) => Math.Abs(value / unit - Math.Round(value / unit)) < 0.02;

    /// <summary>A limit cut to three digits, so that the value shown keeps to it.</summary>
    private static double Down(double value)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(value)) - 2);
        return unit * Math.Floor(value / unit + 1e-9);
    }

    private void Advise(bool broken, Entry line, string advice)
    {
        if (broken)
        {
            deck.Problems.Advise(line.Where, $"{line.Keyword} = {line.Value.Shown} {advice}");
        }
    }

    private void Domain(double meanderLength)
    {
        double step = meanderLength / (10 * speed), spacing = meanderLength * speed / 150;
        Advise(
            clock.Step > Slack * step, AmbientReader.StepLine(deck, "DT_Low"),
            $"is too long to resolve meandering at {speed:F1} m/s; C_Meander D/(10 V) gives at most {Down(step):G3} s");
        for (int axis = 0; axis < 3; axis++)
        {
            Advise(
                wind.Grids.Domain.Spacing[axis] > Slack * spacing, deck[statesGrids ? $"d{"XYZ"[axis]}_Low" : "Mod_AmbWind"],
                $"{(statesGrids ? "is" : "has a low-resolution grid")} too coarse to resolve meandering at {speed:F1} m/s; "
                + $"C_Meander D V/(150 m/s) gives at most {Down(spacing):G3} m");
        }
    }

    private void Clearance()
    {
        Grid domain = wind.Grids.Domain;
        Vec3 along = wind is InflowWind inflow ? inflow.Domain.Source.Field.Frame.Along : Vec3.UnitX;
        int axis = Math.Abs(along.X) >= Math.Abs(along.Y) ? 1 : 0;
        fleet.ForEach(Severity.Guidance, turbine =>
        {
            double place = fleet.Table.Positions[turbine][axis], needed = 6 * (fleet.Turbines[turbine]?.Envelope.Radius ?? 0);
            double room = Math.Min(place - domain.Origin[axis], domain.End[axis] - place);
            return room < 0 || Slack * room >= needed ? null
                : $"it stands {room:F0} m from the side of the low-resolution domain, and its wake needs 3 diameters to meander; "
                + $"let the domain span {"xy"[axis]} = {Math.Floor(place - needed)} to {Math.Ceiling(place + needed)} m";
        });
        Advise(
            statesGrids && domain.Origin.Z <= 0, deck[statesGrids ? "Z0_Low" : "Mod_AmbWind"],
            $"puts nodes at or below the ground, where there is no wind; use a small height such as {domain.Spacing.Z / 2:G3}");
    }

    private void Boxes()
    {
        fleet.ForEach(Severity.Guidance, turbine =>
        {
            (Grid box, double chord) = (wind.Grids.Boxes[turbine], fleet.Turbines[turbine]?.Envelope.MaxChord ?? 0);
            double coarsest = Math.Max(box.Spacing.X, Math.Max(box.Spacing.Y, box.Spacing.Z));
            return chord == 0 || coarsest <= Slack * Math.Ceiling(chord) ? null
                : $"its box has a spacing of {coarsest} m, too coarse for loads; use about the largest chord, {chord:F1} m";
        });
        fleet.ForEach(Severity.Guidance, turbine =>
        {
            Grid box = wind.Grids.Boxes[turbine];
            double needed = 2.2 * (fleet.Turbines[turbine]?.Envelope.Radius ?? 0);
            string[] remedies = [.. Enumerable.Range(0, 3).Where(axis => Slack * (box.End - box.Origin)[axis] < needed)
                .Select(axis => $"{Math.Ceiling(needed / box.Spacing[axis]) + 1} nodes along {"xyz"[axis]}")];
            return remedies.Length == 0 ? null : $"its box is less than 1.1 diameters across; use {string.Join(" and ", remedies)}";
        });

        double frequency = rotors.Max(rotor => rotor.HighestFrequency);
        Advise(
            2 * frequency * clock.Step / clock.Slices > Slack, AmbientReader.StepLine(deck, "DT_High"),
            $"is too long for a turbine that responds at up to {frequency:G3} Hz; 1/(2 f) gives at most {Down(0.5 / frequency):G3} s");
    }

    private void Wakes(WakeParameters wakes, ArrayParameters array)
    {
        double chord = rotors.Select(rotor => rotor.MaxChord).Where(chord => chord > 0).DefaultIfEmpty(double.MaxValue / 2).Min();
        Advise(array.Filter != MeanderFilter.WindowedJinc, deck["Mod_Meander"], "is not the recommended filter; use 3");
        if (wakes.Model.HasShapes)
        {
            return;
        }

        Advise(wakes.RadialStep > Slack * Math.Ceiling(chord), deck["dr"],
            $"is too coarse for the deficit; use about the largest chord, {chord:G2} m");
        Advise(
            Slack * wakes.PlaneRadius < 1.5 * Largest && wakes.PlaneRadius >= 0.995 * Largest, deck["NumRadii"],
            $"gives wake planes less than 3 diameters across; use at least {Math.Ceiling(1.5 * Largest / wakes.RadialStep) + 1}");

        // A wake travels at V (1 − a/2) with a = 1/3, and should be followed for 10 diameters or more.
        double planes = Math.Ceiling(10 * Largest / (clock.Step * speed * 5 / 6));
        if (wakes.Length is { } length)
        {
            double buffer = length.End - length.Full, full = Math.Ceiling((10 * Largest - buffer) / WakeReader.ReferenceDiameter(deck));
            Advise(Slack * length.End < 10 * Largest, deck["NumDFull"], $"ends the wakes within 10 diameters; use at least {full}");
        }
        else
        {
            Advise(Slack * wakes.MaxPlanes < planes, deck["NumPlanes"], $"ends the wakes within 10 diameters; use at least {planes}");
        }

        Advise(wakes.DiameterMethod != WakeDiameterMethod.Rotor, deck["Mod_WakeDiam"], "is not the recommended model; use 1");
    }

    private void SyntheticWind(InflowWind inflow, FullField field)
    {
        (Grid domain, Grid box) = (wind.Grids.Domain, wind.Grids.Boxes[0]);
        string name = Path.GetFileName(inflow.Domain.Source.Name);
        double period = field.Timing.Count * field.Timing.Step, planeSpacing = field.Speed * field.Timing.Step;
        Advise(
            !field.Timing.Periodic || inflow.Boxes.Any(sampled => sampled.Source.Field is FullField { Timing.Periodic: false }),
            deck["InflowFile"], "names a field that is not periodic, and so starts half its width further on; generate a periodic one");
        Advise(
            field.Profile is not null && Slack * period < clock.Duration, deck["TMax"],
            $"outlasts the {period:G4} s of {name}, which then repeats; "
            + $"use a box of {Math.Pow(2, Math.Ceiling(Math.Log2(clock.Duration / field.Timing.Step)))} planes");
        Advise(
            inflow.HasFieldPerBox && !field.Frame.IsAligned, deck["Mod_AmbWind"],
            "needs the turbines' fields in step with the farm's, which a turned wind upsets; use PropagationDir = 0 and turn the layout");
        if (!field.Frame.IsAligned)
        {
            return;
        }

        const string Smooths = "so interpolation smooths the turbulence";
        Advise(
            !IsMultiple(domain.Spacing.X, planeSpacing), deck["dX_Low"], $"falls between the planes of {name}, {Smooths}; "
            + $"use a multiple of {planeSpacing:G6} m, "
            + $"such as {Math.Max(1, Math.Floor(domain.Spacing.X / planeSpacing)) * planeSpacing:G6}");
        Advise(
            IsMultiple(domain.Spacing.X, planeSpacing) && !IsMultiple(domain.Origin.X - field.Start, planeSpacing), deck["X0_Low"],
            $"falls between the planes of {name}, {Smooths}; "
            + $"use {field.Start + Math.Floor((domain.Origin.X - field.Start) / planeSpacing) * planeSpacing:G7}");
        for (int axis = 1; axis < 3; axis++)
        {
            (double coarse, double fine) = (domain.Spacing[axis], box.Spacing[axis]);
            Advise(
                !IsMultiple(coarse, fine), deck[$"d{"XYZ"[axis]}_Low"],
                $"is no multiple of d{"XYZ"[axis]}_High, {Smooths}; use {Math.Max(1, Math.Floor(coarse / fine)) * fine:G6}");
        }

        fleet.ForEach(Severity.Guidance, turbine =>
        {
            var own = (FullField)inflow.Boxes[turbine].Source.Field;
            Vec3 spacing = wind.Grids.Boxes[turbine].Spacing;
            return IsMultiple(spacing.Y, own.SpacingY) && IsMultiple(spacing.Z, own.SpacingZ) ? null
                : $"its box has other spacings than its wind field, {Smooths}; "
                + $"use dY_High = {own.SpacingY:G6} and dZ_High = {own.SpacingZ:G6}, or generate the field with the box's";
        });
    }
}
