using ClusterFarm.Formats.Checks;
using ClusterFarm.Formats.Decks;
using ClusterFarm.Formats.Wind;
using ClusterFarm.Formats.Wind.Inflow;
using ClusterFarm.Formats.Wind.Precursors;
using ClusterFarm.Physics;
using ClusterFarm.Physics.Numerics;

namespace ClusterFarm.Formats.Farm;

/// <summary>Reads the time steps, the grids and the wind, all of which depend on Mod_AmbWind.</summary>
internal sealed class AmbientReader(Deck deck, Version release)
{
    private const int MaxLevels = 100_000_000, MaxSlices = 10_000;

    private enum Source
    {
        Vtk = 1,
        OneField = 2,
        FieldPerBox = 3,
        Amrex = 4,
    }

    private Source Kind => (Source)(release.Major >= 5 ? deck["Mod_AmbWind"].Switch(1, 2, 3, 4) : deck["Mod_AmbWind"].Switch(1, 2, 3));

    /// <summary>The line of the low- or high-resolution time step that a deck uses.</summary>
    /// <param name="name">DT_Low or DT_High.</param>
    public static Entry StepLine(Deck deck, string name) =>
        deck[name + (Source)deck["Mod_AmbWind"].Whole() switch { Source.Vtk => "-VTK", Source.Amrex => "-AMReX", _ => "" }];

    /// <summary>Null if a value is unusable.</summary>
    public FarmClock? ReadClock()
    {
        _ = Kind;
        (Entry low, Entry high, Entry length) = (StepLine(deck, "DT_Low"), StepLine(deck, "DT_High"), deck["TMax"]);
        int before = deck.BadValues;
        (double duration, double step) = (length.Real(Bounds.NonNegative), low.Real(FieldOptions.Extent));
        double fine = high.Real(FieldOptions.Extent);
        if (deck.BadValues > before)
        {
            return null;
        }

        double slices = Math.Max(1, Math.Round(step / fine));
        if (slices > MaxSlices)
        {
            throw high.Failure(
                $"makes {slices} steps of each {low.Keyword}, but the limit is {MaxSlices}; use at least {step / MaxSlices:G7}");
        }

        if (duration / step * slices > MaxLevels)
        {
            throw length.Failure($"takes more than {MaxLevels} steps of {high.Keyword}; use at most {MaxLevels * step / slices:G7}");
        }

        if (!TimeSteps.Divides(fine, step))
        {
            high.Error($"does not divide {low.Keyword} = {step}; use {TimeSteps.Divisor(fine, step):G7}");
        }

        return new(duration, step, (int)slices);
    }

    /// <summary>The grids that the deck states; null where a precursor's files state them.</summary>
    public FarmGrids? ReadGrids(TurbineTable table)
    {
        if (Kind is Source.Vtk or Source.Amrex)
        {
            return null;
        }

        var domain = new Grid(
            Triple("#0_Low", FieldOptions.Place), Triple("d#_Low", FieldOptions.Extent), Count("NX_Low"), Count("NY_Low"), Count("NZ_Low"));
        var grids = new FarmGrids(domain, table.Boxes(Count("NX_High"), Count("NY_High"), Count("NZ_High")));
        RequireWithinLimits(grids, deck["NX_Low"].Where, deck["NX_High"].Where);
        return grids;

        int Count(string keyword) => deck[keyword].Whole(Bounds.Between(2, keyword[1] == 'Z' ? FarmGrids.MaxUp : FarmGrids.MaxAcross));

        Vec3 Triple(string name, Bounds bounds) => new(Real(name, 'X', bounds), Real(name, 'Y', bounds), Real(name, 'Z', bounds));

        double Real(string name, char axis, Bounds bounds) => deck[name.Replace('#', axis)].Real(bounds);
    }

    /// <summary>Null if something that it depends on is unusable.</summary>
    public AmbientWind? ReadWind(TurbineTable table, FarmGrids? grids, FarmClock? clock, CaseOptions options)
    {
        if (Kind is Source.OneField or Source.FieldPerBox)
        {
            Entry name = deck["InflowFile"];
            var file = new InflowFile(name.File(), name.Where, deck.Problems, release);
            if (grids is null || clock is null)
            {
                file.Read(Kind == Source.FieldPerBox ? "Low" : null);
                return null;
            }

            return InflowWind.Read(
                file, grids, Kind == Source.FieldPerBox ? table.Positions : null,
                new(clock.Step, clock.Slices, FarmLayout.Numerics(release).FirstLevelSampledLate));
        }

        return clock is null ? null : ReadPrecursor(table, clock, options);
    }

    private Precursor ReadPrecursor(TurbineTable table, FarmClock clock, CaseOptions options)
    {
        bool checksAll = (Kind == Source.Vtk && deck["ChkWndFiles"].Flag()) || options.ChecksAllWindFiles;
        Entry place = deck[Kind == Source.Vtk ? "WindFilePath" : "WindDirPrefix"];
        Precursor precursor = Kind == Source.Vtk
            ? ReadVtk(place, table.Positions.Count, clock)
            : ReadAmrex(place, table.Positions.Count, clock);
        RequireWithinLimits(precursor.Grids, place.Where, place.Where);
        IReadOnlyList<Grid> boxes = precursor.Grids.Boxes;
        for (int turbine = 1; turbine < boxes.Count; turbine++)
        {
            if (Size(boxes[turbine]) != Size(boxes[0]))
            {
                throw place.Failure($"has a box of {Size(boxes[turbine])} nodes for turbine {turbine + 1}, "
                    + $"but all must be {Size(boxes[0])} like the first");
            }
        }

        precursor.CheckFiles(checksAll, deck["TMax"]);
        return precursor;

        static string Size(Grid box) => $"{box.CountX} x {box.CountY} x {box.CountZ}";
    }

    private static void RequireWithinLimits(FarmGrids grids, Location domainAt, Location boxAt)
    {
        if (grids.Domain.NodeCount > FarmGrids.MaxDomainNodes)
        {
            throw new InputException(
                domainAt, $"the low-resolution grid has {grids.Domain.NodeCount} nodes, but the limit is {FarmGrids.MaxDomainNodes}");
        }

        if (grids.Boxes.Max(box => box.NodeCount) is > FarmGrids.MaxBoxNodes and long nodes)
        {
            throw new InputException(boxAt, $"a high-resolution box has {nodes} nodes, but the limit is {FarmGrids.MaxBoxNodes}");
        }
    }

    private Precursor ReadVtk(Entry folder, int turbines, FarmClock clock)
    {
        bool strict = deck["ChkWndFiles"].Flag();
        return new(
            $"VTK precursor, {folder.Path()}", Open("Low"), [.. Enumerable.Range(1, turbines).Select(n => Open($"HighT{n}"))], clock);

        VtkSeries Open(string name) => new(folder.File($"/{name}/Amb.t0.vtk"), strict, deck.Problems);
    }

    private Precursor ReadAmrex(Entry name, int turbines, FarmClock clock)
    {
        Entry index = deck["DirStartIndex"];
        (string prefix, string start) = (DeckPath.Combine(name.Text(), name.Where), index.Text());
        if (start.Length is 0 or > 12 || !start.All(char.IsAsciiDigit))
        {
            throw index.Failure("must be the digits that end the name of the first plotfile, such as 00000");
        }

        var boxes = new AmrexSeries[turbines];
        AmrexSeries domain = Open(0, clock.Step, null);
        for (int turbine = 0; turbine < turbines; turbine++)
        {
            boxes[turbine] = Open(turbine + 1, clock.Step / clock.Slices, turbine == 0 ? null : boxes[0].Stride);
        }

        return new($"AMReX precursor, {prefix}", domain, boxes, clock);

        AmrexSeries Open(int volume, double step, long? stride) => Directory.Exists($"{prefix}_{volume}_{start}")
            ? new($"{prefix}_{volume}_", start, step, stride, deck.Problems)
            : throw name.Failure($"and DirStartIndex need the plotfile {prefix}_{volume}_{start}, which does not exist");
    }
}
