using System.Numerics;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Physics.Wind.FullFields;

namespace ClusterFarm.Formats.Wind.Inflow;

/// <summary>
/// Reads Bladed wind: as TurbSim writes it, with a summary and perhaps a tower file, or as Bladed does, with a scaling file.
/// </summary>
internal static class BladedFile
{
    /// <summary>WindType 4.</summary>
    /// <param name="find">The path of the file with an extension.</param>
    public static FullField ReadWithSummary(
        Func<string, string> find, bool hasTower, FieldOptions options, Location namedAt, Problems problems)
    {
        var file = new BinaryFile(find(".wnd"), namedAt, problems);
        var header = BladedHeader.Read(file);
        var summary = BladedSummary.Read(find(".sum"), namedAt, problems);
        float speed = file.Real("the mean speed", FieldOptions.Extent, header.Speed);
        if (Math.Abs(summary.Speed - speed) > 0.1)
        {
            throw file.Failure($"its mean speed is {speed} m/s, but its .sum file says {summary.Speed}; use two files of one TurbSim run");
        }

        Vector4 intensities = Vector4.ConditionalSelect(
            Vector4.GreaterThan(header.Intensities, default), header.Intensities, summary.Intensities);
        var scaling = new PlaneScaling(
            header.Present(speed * intensities / 1e5f) * new Vector4(1, summary.LeftHanded ? -1 : 1, 1, 0), new(speed, 0, 0, 0));
        double bottom = summary.HubHeight - summary.HeightOffset - (header.Rows - 1) * (double)header.Spacing.Z / 2;
        PackedPlanes planes = header.Planes(file, summary.Clockwise, hasTower ? ReadTower : null);
        return new()
        {
            Frame = options.Frame(summary.HubHeight),
            Planes = planes,
            ExtendsFirstCell = options.LooseEdges,
            Scaling = new(scaling),
            Timing = options.Timing(planes, (double)header.Spacing.X / speed, summary.Periodic),
            SpacingY = header.Spacing.Y,
            SpacingZ = header.Spacing.Z,
            Bottom = bottom,
            Speed = speed,
            Start = summary.Periodic ? 0 : (header.Columns - 1) * (double)header.Spacing.Y / 2,
        };

        TowerPoints ReadTower(int count)
        {
            var tower = new BinaryFile(find(".twr"), namedAt, problems);
            if (header.Components != 3)
            {
                throw tower.Failure("a tower file needs a grid with three components; set TowerFile = False");
            }

            Agree(tower, "dz", tower.Real("dz"), header.Spacing.Z);
            Agree(tower, "dx", tower.Real("dx"), header.Spacing.X);
            Agree(tower, "the top height", tower.Real("the top height"), bottom);
            Agree(tower, "the number of planes", tower.Integer(), count);
            int points = tower.Count("tower points", 1);
            Agree(tower, "the mean speed", tower.Real("the mean speed"), speed);
            Vector4 own = new(Intensity(), Intensity(), Intensity(), 0);
            scaling = scaling with { TowerScale = speed * own / 1e5f };
            return new(tower.Planes(tower.Position, 6.0 * points, count, $"its header gives {count} steps of {points} points"), 0, points);

            float Intensity() => tower.Real("a turbulence intensity", Bounds.Between(0, 1000));
        }
    }

    /// <summary>WindType 7, whose scaling file also sets the direction.</summary>
    /// <param name="find">The binary file, from the line that names it.</param>
    public static FullField ReadNative(Deck deck, Func<Entry, string> find, FieldOptions options)
    {
        double speed = deck["UBAR"].Real(FieldOptions.Extent), height = deck["REFHT"].Real(FieldOptions.Extent);
        Vector4 deviations = (float)speed * new Vector4(Intensity("TI"), Intensity("TI_V"), Intensity("TI_W"), 0);
        options = options with { Direction = deck["WDIR"].Real(), Upflow = deck["FLINC"].Real(Bounds.Between(-Math.PI / 4, Math.PI / 4)) };
        double vertical = Shear("VLINSHEAR"), horizontal = Shear("HLINSHEAR");
        double length = vertical != 0 || horizontal != 0 ? deck["REFLENGTH"].Real(FieldOptions.Extent) : 1;
        var file = new BinaryFile(find(deck["WINDF"]), deck["WINDF"].Where, deck.Problems);
        var header = BladedHeader.Read(file);
        PackedPlanes planes = header.Planes(file, descending: false);
        Vector4 signed = header.Present(deviations) * new Vector4(1, -1, 1, 0);
        return new()
        {
            Frame = options.Frame(height),
            Planes = planes,
            ExtendsFirstCell = options.LooseEdges,
            // Unlike a HAWC box, this keeps whatever mean the file holds.
            Scaling = new(() => new(PlaneScaling.ForDeviations(planes, signed), default)),
            Timing = options.Timing(planes, header.Spacing.X / speed, periodic: true),
            SpacingY = header.Spacing.Y,
            SpacingZ = header.Spacing.Z,
            Bottom = height - (header.Rows - 1) * (double)header.Spacing.Z / 2,
            Speed = speed,
            Start = deck.Find("XOffset")?.Real(FieldOptions.Place) ?? 0,
            Profile = new(speed, height)
            {
                Exponent = deck["WSHEAR"].Real(FieldOptions.Shear),
                VerticalShear = vertical / length,
                HorizontalShear = horizontal / length,
            },
        };

        float Intensity(string keyword) => (float)deck[keyword].Real(Bounds.Between(0, 10));

        double Shear(string keyword) => deck.Find(keyword)?.Real(FieldOptions.Shear) ?? 0;
    }

    private static void Agree(BinaryFile tower, string name, double own, double grid)
    {
        if (Math.Abs(own - grid) > 0.01)
        {
            throw tower.Failure($"its header gives {own:G6} for {name}, but the grid has {grid:G6}; use files of one TurbSim run");
        }
    }
}
