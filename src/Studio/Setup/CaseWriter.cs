using ClusterFarm.Formats;
using ClusterFarm.Studio.Spreadsheets;
using ClusterFarm.Studio.Turbulence;

namespace ClusterFarm.Studio.Setup;

/// <summary>Writes a complete case: decks, turbine and wind.</summary>
public static class CaseWriter
{
    /// <summary>What follows a case's root in the name of the table of its turbines' names and places.</summary>
    internal const string SitesSuffix = ".sites.csv";

    private const string DeckName = "case.fstf", InflowName = "InflowWind.dat", SitesName = "case" + SitesSuffix;

    /// <summary>Writes a case and returns its primary file. Bad input is an <see cref="InputException"/>, and writes nothing.</summary>
    /// <param name="problems">Takes the warnings.</param>
    /// <param name="tell">Takes lines that describe the case as it is written.</param>
    public static string Write(SetupOptions options, Problems problems, Action<string> tell)
    {
        options.Validate();
        var turbine = CaseTurbine.For(options, problems);
        var map = Map(options, turbine.Diameter, problems);
        var plan = new CasePlan(options, turbine, Layout.Turn(map, options.Direction));
        var box = options.Intensity > 0 ? plan.Turbulence(problems) : null;
        var decks = new CaseDecks(options, turbine, plan);
        RefuseToOverwrite(options);

        tell(decks.Title);
        tell($"Grid of {plan.Domain.CountX} x {plan.Domain.CountY} x {plan.Domain.CountZ} nodes; "
            + $"{plan.Duration} s in steps of {plan.LowStep:G6} s");
        Directory.CreateDirectory(options.Folder);

        // The primary file goes first and comes last, so that an interrupted command leaves no case whose parts disagree.
        File.Delete(In(DeckName));
        turbine.Write(plan.HighStep);
        if (box is not null)
        {
            Generate(box, CaseDecks.AmbientFiles, "Turbulence");
        }

        if (options.AddedTurbulence)
        {
            Generate(plan.AddedTurbulence(), CaseDecks.AddedFiles, "Wake-added turbulence");
        }

        CsvFile.Write(In(SitesName), ["turbine", "name", "downwind (m)", "leftward (m)", "easting (m)", "northing (m)"],
            plan.Sites.Select((site, n) => new object[] { n + 1, site.Name, site.X, site.Y, map[n].X, map[n].Y }));
        File.WriteAllText(In(InflowName), decks.Inflow(box).ToString());
        File.WriteAllText(In(DeckName), decks.Farm().ToString());
        return In(DeckName);

        string In(string name) => Path.Combine(options.Folder, name);

        void Generate(MannBox field, string[] files, string what)
        {
            tell($"{what} of {field.CountX} x {field.CountY} x {field.CountZ} nodes ({field.Bytes / 1e6:F0} MB)");
            Directory.CreateDirectory(Path.GetDirectoryName(In(files[0]))!);
            MannGenerator.Write(field, Array.ConvertAll(files, In));
        }
    }

    private static Site[] Map(SetupOptions options, double diameter, Problems problems)
    {
        if (options.Layout is null)
        {
            return Layout.Array(options.Rows, options.Columns, options.Spacing * diameter, options.RowSpacing * diameter, new("--rows"));
        }

        var sites = Layout.Read(options.Layout, problems);
        if (sites.Length > SetupOptions.MostTurbines)
        {
            throw new InputException(new(options.Layout), $"{sites.Length} turbines exceed the limit of {SetupOptions.MostTurbines}");
        }

        Layout.RequireApart(sites, diameter);
        return sites;
    }

    private static void RefuseToOverwrite(SetupOptions options)
    {
        string[] names =
        [
            DeckName, InflowName, SitesName, .. options.Intensity > 0 ? CaseDecks.AmbientFiles : [],
            .. options.AddedTurbulence ? CaseDecks.AddedFiles : [],
            .. options.Turbine is null ? Resources.In(CaseTurbine.Folder) : options.Diameter is null ? [] : [CaseTurbine.CurvesFile],
        ];
        var existing = names.Select(name => Path.Combine(options.Folder, name)).Where(Path.Exists).ToList();
        if (File.Exists(options.Folder))
        {
            throw new InputException(new(options.Folder), "this is a file; name a folder for the case");
        }

        if (existing.Count > 0 && !options.Overwrite)
        {
            throw new InputException(new(existing[0]), "this exists already; choose another folder, or pass --force to replace the case");
        }

        // A deck of the user's beside the case may well have a file of the same name, which must not be lost even so.
        var deck = options.Diameter is null ? options.Turbine : null;
        if (deck is not null && Path.GetRelativePath(options.Folder, deck) == Path.GetFileName(deck))
        {
            throw new InputException(new(options.Folder), "this folder holds the turbine's own files; give the case a folder of its own");
        }
    }
}
