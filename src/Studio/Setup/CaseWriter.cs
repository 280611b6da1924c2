using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Studio.Spreadsheets;
using ClusterFarm.Studio.Turbulence;

namespace ClusterFarm.Studio.Setup;

/// <summary>Writes a complete case: decks, turbines and wind.</summary>
public static class CaseWriter
{
    /// <summary>What follows a case's root in the name of the table of its turbines' names and places.</summary>
    internal const string SitesSuffix = ".sites.csv";

    /// <summary>The files of every case.</summary>
    internal const string DeckName = "case.fstf", InflowName = "InflowWind.dat", SitesName = "case" + SitesSuffix;

    /// <summary>Writes a case and returns its primary file. Bad input is an <see cref="InputException"/>, and leaves no case.</summary>
    /// <param name="problems">Takes the warnings.</param>
    /// <param name="tell">Takes lines that describe the case as it is written.</param>
    public static string Write(SetupOptions options, Problems problems, Action<string> tell)
    {
        options = options.Resolve(problems);
        var fleet = new CaseFleet(options, problems);
        var plan = new CasePlan(options, fleet);
        var box = options.Intensity > 0 ? plan.Turbulence(problems) : null;
        Dictionary<(CaseTurbine, double?), TurbineVariant> variants = [];
        string[] mains = [.. fleet.Turbines.Zip(fleet.Map, (turbine, site) => (variants[(turbine, site.Yaw)] =
            variants.GetValueOrDefault((turbine, site.Yaw)) ?? turbine.At(site.Yaw, plan.Clock.HighStep)).Main)];
        var decks = new CaseDecks(options, fleet, plan, mains);
        CaseFile[] files =
        [
            .. variants.Values.SelectMany(variant => variant.Files).DistinctBy(file => file.Name),
            new(SitesName, path => WriteSites(path, fleet.Map, plan.Sites)), CaseFile.Of(InflowName, decks.Inflow(box).ToString()),
            .. decks.Series(),
        ];
        RefuseToOverwrite(options, fleet, plan, files);

        tell(decks.Title);
        foreach (var line in fleet.Account.Concat(options.Series?.Account ?? []))
        {
            tell(line);
        }

        tell($"Grid of {plan.Domain.CountX} x {plan.Domain.CountY} x {plan.Domain.CountZ} nodes; "
            + $"{plan.Clock.Duration} s in steps of {plan.Clock.LowStep} s"
            + (fleet.Turbines.Zip(fleet.Map).All(at => at.First.HubHeight + at.Second.Z == fleet.ReferenceHeight)
                ? ""
                : $"; the wind is {options.Wind} m/s at z = {fleet.ReferenceHeight} m"));
        Directory.CreateDirectory(options.Folder);

        // The primary file goes first and comes last, so that an interrupted command leaves no case whose parts disagree.
        File.Delete(In(DeckName));
        Array.ForEach(files, file => file.WriteIn(options.Folder));
        if (box is not null)
        {
            Generate(box, CaseDecks.AmbientFiles, "Turbulence");
        }

        if (plan.AddsTurbulence)
        {
            Generate(plan.AddedTurbulence(), CaseDecks.AddedFiles, "Wake-added turbulence");
        }

        File.WriteAllText(In(DeckName), decks.Farm().ToString());
        if (fleet.Types.Any(type => type.Source is not null))
        {
            Check(In(DeckName), options, problems);
        }

        return In(DeckName);

        string In(string name) => Path.Combine(options.Folder, name);

        void Generate(MannBox field, string[] names, string what)
        {
            tell($"{what} of {field.CountX} x {field.CountY} x {field.CountZ} nodes ({field.Bytes / 1e6:F0} MB)"
                + (field.ShiftEvery > 0 ? ", moved aside each time that it passes" : ""));
            Directory.CreateDirectory(Path.GetDirectoryName(In(names[0]))!);
            MannGenerator.Write(field, Array.ConvertAll(names, In));
        }
    }

    /// <summary>A user's deck may hold anything, such as a table that starts after the run's end, so the case is read back.</summary>
    private static void Check(string deck, SetupOptions options, Problems problems)
    {
        var found = new Problems();
        found.Try(() => FarmCase.Load(deck, new() { ReadTurbine = options.ReadTurbine ?? TurbineFiles.Read }, found));
        if (found.All.FirstOrDefault(problem => problem.IsError) is { } error)
        {
            File.Delete(deck);
            throw new InputException(error.Where, error.Message);
        }

        // Copies of one file for several yaws would each say the same.
        var warnings = found.All.Where(problem => !problem.IsGuidance || problem.Where.File != deck);
        foreach (var warning in warnings.DistinctBy(problem => problem.Message))
        {
            problems.Add(warning);
        }
    }

    internal static void WriteSites(string path, Site[] map, Site[] farm)
    {
        List<(string Heading, Func<int, object> Cell)> columns =
        [
            ("turbine", n => n + 1), ("name", n => farm[n].Name), ("downwind (m)", n => farm[n].X), ("leftward (m)", n => farm[n].Y),
            ("easting (m)", n => map[n].X), ("northing (m)", n => map[n].Y),
        ];
        AddIf(site => site.Z != 0, "z (m)", n => map[n].Z);
        AddIf(site => site.Yaw is not null, "yaw (deg)", n => map[n].Yaw ?? 0);
        AddIf(site => site.Type.Length > 0, "type", n => map[n].Type);
        CsvFile.Write(path, columns.Select(column => column.Heading), map.Select((_, n) => columns.Select(column => column.Cell(n))));

        void AddIf(Func<Site, bool> given, string heading, Func<int, object> cell) =>
            columns.AddRange(map.Any(given) ? [(heading, cell)] : []);
    }

    /// <summary>Refuses a folder that cannot be made, since it or one above it is a file.</summary>
    internal static void RequireNoFileAbove(string path)
    {
        for (var folder = new DirectoryInfo(path); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(folder.FullName.TrimEnd('/')))
            {
                throw new InputException(new(path), $"{folder.Name} is a file; name a folder for the case");
            }
        }
    }

    private static void RefuseToOverwrite(SetupOptions options, CaseFleet fleet, CasePlan plan, CaseFile[] files)
    {
        string[] names =
        [
            DeckName, .. files.Select(file => file.Name), .. options.Intensity > 0 ? CaseDecks.AmbientFiles : [],
            .. plan.AddsTurbulence ? CaseDecks.AddedFiles : [],
        ];
        string[] paths = Array.ConvertAll(names, name => Path.Combine(options.Folder, name));
        RequireNoFileAbove(options.Folder);
        if (!options.Overwrite && Array.Find(paths, Path.Exists) is { } existing)
        {
            throw new InputException(new(existing), "this exists already; choose another folder, or pass --force to replace the case");
        }

        // A deck of the user's beside the case may well have a file of the same name, which must not be lost even so.
        if (fleet.Types.Select(type => type.Source).OfType<string>().Any(deck =>
            Path.GetRelativePath(options.Folder, deck) == Path.GetFileName(deck)
                || paths.Any(path => Path.GetRelativePath(path, deck) == ".")))
        {
            throw new InputException(new(options.Folder), "this folder holds the turbine's own files; give the case a folder of its own");
        }
    }
}
