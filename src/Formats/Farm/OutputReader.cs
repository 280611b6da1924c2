using ClusterFarm.Formats.Checks;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Output;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Numerics;
using ClusterFarm.Physics.Wakes;

namespace ClusterFarm.Formats.Farm;

/// <summary>Reads what the farm is to write. The clock and the domain are null where they could not be read.</summary>
internal sealed class OutputReader(Deck deck, Version release, FarmClock? clock, Grid? domain)
{
    public FieldOutputs ReadFields()
    {
        var fields = new FieldOutputs(
            deck["WrDisWind"].Flag(), Slices("NOutDisWindXY", 2), Slices("NOutDisWindYZ", 0), Slices("NOutDisWindXZ", 1), 1,
            deck.Line("OutAllPlanes", release >= new Version(3, 4))?.Flag(false) ?? false);
        if (clock is null || !(fields.Volumes || fields.SlicesXY.Count + fields.SlicesYZ.Count + fields.SlicesXZ.Count > 0))
        {
            return fields;
        }

        Entry line = deck["WrDisDT"];
        int before = deck.BadValues;
        double interval = line.Real(Bounds.Positive, clock.Step), stride = Math.Max(1, Math.Round(interval / clock.Step));
        if (deck.BadValues == before && !TimeSteps.Divides(clock.Step, interval))
        {
            line.Error($"is no multiple of DT_Low = {clock.Step}; use {stride * clock.Step:G7}");
        }

        return fields with { Stride = (int)stride };
    }

    /// <param name="turbines">Their number, if known.</param>
    public FarmOutputs ReadTable(int? turbines, WakeParameters? wakes, bool controlled)
    {
        int[] radii = Counted("NOutRadii", count => deck["OutRadii"].Wholes(count, Bounds.Between(0, wakes?.Radii - 1 ?? int.MaxValue)));
        double[] distances = Counted("NOutDist", count => deck["OutDist"].Reals(count, Bounds.NonNegative));
        double[] x = Coordinates("WindVelX"), y = Coordinates("WindVelY"), z = Coordinates("WindVelZ");
        Vec3[] points = [.. x.Select((_, index) => new Vec3(x[index], y[index], z[index]))];
        var scope = new ChannelScope(
            turbines ?? int.MaxValue, radii, distances, points, domain, wakes?.Model ?? WakeModel.Curled, controlled);
        (List<Column> columns, List<FarmChannel> channels) = FarmChannels.Resolve(deck["OutList"].Channels(), scope, deck.Problems);

        int format = deck["OutFileFmt"].Switch(1, 2, 3);
        bool text = format != 2;
        var table = new TableSettings(
            TableKind.Farm, deck.Title, text, format == 1 ? BinaryTable.None : BinaryTable.Packed, !text || deck["TabDelim"].Flag(),
            text ? NumberFormat(deck["OutFmt"]) : "ES10.3E2", columns)
        {
            Interval = clock?.Step,
        };
        Entry start = deck["TStart"];
        double time = start.Real(Bounds.NonNegative);
        if (clock is not null && time > clock.End * (1 + 1e-9) && channels.Count > 0 && !deck.HasBadValues)
        {
            start.Warn($"is after the run's last step, at {clock.End:G7} s, so the farm's table will be empty; lower it, or raise TMax");
        }

        return new(time, table, channels, radii) { Scope = scope };

        double[] Coordinates(string keyword) => Counted("NWindVel", count => deck[keyword].Reals(count));
    }

    private static string NumberFormat(Entry line)
    {
        string format = line.Text();
        if (!FortranFormat.TryParse(format, out _))
        {
            line.Error("is no Fortran format for a real number; use one such as \"ES10.3E2\"");
        }

        return format;
    }

    private T[] Counted<T>(string keyword, Func<int, T[]> read) => deck[keyword].Count() is > 0 and int count ? read(count) : [];

    private double[] Slices(string countKeyword, int axis) => Counted(countKeyword, count =>
    {
        Entry line = deck["OutDisWind" + "XYZ"[axis]];
        double[] places = line.Reals(count);
        if (domain is null)
        {
            return places;
        }

        (double low, double high) = (domain.Origin[axis], domain.End[axis]);
        for (int slice = 0; slice < places.Length; slice++)
        {
            // A slice on a face may miss it by the rounding of origin + n × spacing.
            double nearest = Math.Clamp(places[slice], low, high);
            places[slice] = Math.Abs(nearest - places[slice]) < 1e-6 * domain.Spacing[axis] ? nearest : places[slice];
        }

        if (Array.FindIndex(places, place => place < low || place > high) is >= 0 and int outside)
        {
            bool fatal = release < new Version(4, 2);
            string message = $"{line.Keyword} holds {places[outside]}, which is outside the low-resolution domain"
                + $"{(fatal ? "" : " and is not written")}; use values from {low:G7} to {high:G7}";
            deck.Problems.Add(new(line.Where, message, fatal));
        }

        return places;
    });
}
