using System.Text;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Output;
using ClusterFarm.Physics.Turbines.Disks;

namespace ClusterFarm.Formats.Turbines.Disks;

/// <summary>The text file of a turbine that is only a diameter, a hub height, and power and thrust curves.</summary>
public static class CurveTurbineFile
{
    private static readonly string[] Settings = ["RotorDiam", "HubHt", "NacYaw", "YawRate", "AirDens", "DT", "NumSpeeds"];

    internal static readonly KeywordClasses Keywords =
        new KeywordClasses("a curve turbine's file").Honoured(string.Join(' ', Settings)).Honoured("WindSpeed Power Ct");

    /// <summary>Reads a turbine's file if it is a curve turbine's; returns null if it is any other.</summary>
    /// <param name="namedAt">Where the file was asked for.</param>
    public static CurveTurbineDeck? TryRead(string path, Location namedAt, Problems problems)
    {
        var deck = Deck.Open(path, namedAt, problems);
        return deck.FindAll("CompElast").Count == 0 && (deck.Has("RotorDiam") || deck.Has("NumSpeeds")) ? Read(deck) : null;
    }

    /// <summary>Writes a turbine's file. Its time step must divide the farm's DT_Low; DT_High is a good choice.</summary>
    public static void Write(string path, string title, CurveTurbineModel model)
    {
        var text = new StringBuilder("------- CLUSTERFARM CURVE TURBINE ------------------------------------------\n");
        text.Append(TableHeader.OneLine(title)).Append('\n');
        Line(model.Diameter, "RotorDiam", "Rotor diameter (m)");
        Line(model.HubHeight, "HubHt", "Hub height (m)");
        Line(Math.Round(double.RadiansToDegrees(model.Yaw), 12), "NacYaw", "Fixed yaw angle, anticlockwise from above (deg)");
        Line(model.AirDensity, "AirDens", "Air density, used only for the thrust channel (kg/m^3)");
        Line(model.TimeStep, "DT", "Time step, which must divide DT_Low (s)");
        Line(model.Curves.Count, "NumSpeeds", "Number of rows below; outside them the rotor stands still (-)");
        text.Append($"{"WindSpeed",12} {"Power",12} {"Ct",12}\n{"(m/s)",12} {"(kW)",12} {"(-)",12}\n");
        foreach (var (speed, power, thrust) in model.Curves)
        {
            text.Append($"{speed,12:G12} {power / 1000,12:G12} {thrust,12:G12}\n");
        }

        File.WriteAllText(path, text.ToString());

        void Line(double value, string keyword, string meaning) => text.Append($"{value,12}   {keyword,-10} - {meaning}\n");
    }

    private static CurveTurbineDeck Read(Deck deck)
    {
        var diameter = deck["RotorDiam"].Real(Bounds.Positive);
        var height = deck["HubHt"].Real(Bounds.Positive);
        deck["HubHt"].Require(height >= diameter / 2, $"puts the rotor into the ground; use at least {diameter / 2}");
        var count = deck["NumSpeeds"];
        var table = count.Table("the table of curves (NumSpeeds)", count.Count(minimum: 2));
        RefuseUnreadLines(deck, count, table);
        deck.Classed(Keywords);
        RefuseOtherUnits(deck.Lines[count.Index + 2]);

        var model = new CurveTurbineModel(diameter, height, ReadCurves(table));
        return new(
            model with
            {
                Yaw = double.DegreesToRadians(deck.Find("NacYaw")?.Real(Bounds.Between(-180, 180), byDefault: 0) ?? 0),
                YawRate = deck.Find("YawRate")?.Real(Bounds.Positive, double.RadiansToDegrees(model.YawRate)) * Units.Degree
                    ?? model.YawRate,
                AirDensity = deck.Find("AirDens")?.Real(Bounds.Positive, model.AirDensity) ?? model.AirDensity,
                TimeStep = deck.Find("DT")?.Real(Bounds.AtLeast(1e-4), model.TimeStep) ?? model.TimeStep,
            },
            deck.Title,
            deck.Find("DT")?.Where ?? new(deck.Path));
    }

    private static CurvePoint[] ReadCurves(DeckTable table)
    {
        var speeds = table.Column("WindSpeed", 0, Bounds.NonNegative);
        var powers = table.Column("Power", 1, Bounds.Between(-1e6, 1e6));
        var thrusts = table.Column("Ct", 2, Bounds.Between(0, 2));
        var curves = new CurvePoint[speeds.Length];
        for (var row = 0; row < curves.Length; row++)
        {
            curves[row] = row == 0 || speeds[row] > speeds[row - 1]
                ? new(speeds[row], 1000 * powers[row], thrusts[row])
                : throw new InputException(table.Rows[row].Where, $"WindSpeed {speeds[row]} follows {speeds[row - 1]}, but must rise");
        }

        return curves;
    }

    private static void RefuseOtherUnits(DeckLine units)
    {
        string[] others = ["W", "MW", "GW", "hp", "km/h", "kph", "mph", "kn", "kt", "knots", "ft/s", "%", "N"];
        if (units.Tokens.Select(unit => unit.Text.Trim('(', ')', '[', ']'))
            .FirstOrDefault(unit => others.Contains(unit, StringComparer.OrdinalIgnoreCase)) is { } other)
        {
            throw new InputException(units.Where, $"a column is in {other}; convert the table to m/s, kW and a plain thrust coefficient");
        }
    }

    // Most keywords are optional, so a misspelt one, or a row beyond the count, would otherwise pass unnoticed.
    private static void RefuseUnreadLines(Deck deck, Entry count, DeckTable table)
    {
        for (var index = 2; index < deck.Lines.Count; index = index == count.Index ? table.End : index + 1)
        {
            var line = deck.Lines[index];
            if (line.StartsWithValue && !Array.Exists(Settings, keyword => deck.Find(keyword)?.Index == index))
            {
                throw new InputException(line.Where, index == table.End
                    ? $"NumSpeeds = {table.Rows.Count}, but the table goes on; count every row"
                    : $"this line is none of {string.Join(", ", Settings)}; correct its label or remove it");
            }
        }
    }
}
