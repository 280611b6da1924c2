using System.Text.RegularExpressions;
using ClusterFarm.Tests.Support;
using static ClusterFarm.Tests.Support.TurbineBench;

namespace ClusterFarm.Tests.Formats.Turbines;

/// <summary>Changes to the generic turbine's files that go beyond setting a value.</summary>
internal static class BenchEdits
{
    public const string Blade = "blade-aerodynamics.dat", Aerofoil = "aerofoil.dat";

    public static TurbineBench Edit(this TurbineBench bench, string file, Func<string, string> change)
    {
        var before = File.ReadAllText(bench.Files[file]);
        File.WriteAllText(bench.Files[file], change(before));
        Assert.NotEqual(before, File.ReadAllText(bench.Files[file]));
        return bench;
    }

    public static TurbineBench Replace(this TurbineBench bench, string file, string old, string replacement) =>
        bench.Edit(file, text => text.Replace(old, replacement));

    /// <summary>Removes the lines whose second word begins with one of some blank-separated patterns.</summary>
    public static TurbineBench Remove(this TurbineBench bench, string file, string keywords) => bench.Edit(
        file, text => string.Join('\n', text.Split('\n').Where(line => !Regex.IsMatch(line, $"^\\S+ +({keywords.Replace(' ', '|')})"))));

    /// <summary>Gives the tip of the aerodynamic blade a prebend.</summary>
    public static TurbineBench Bend(this TurbineBench bench) =>
        bench.Edit(Blade, text => Regex.Replace(text, @"(\n *\S+ +)\S+([^\n]*\n)\z", "${1}-0.5$2"));

    /// <summary>Keeps the rows of the aerofoil between two angles (deg).</summary>
    public static TurbineBench CutPolar(this TurbineBench bench, double from, double to) => bench.Edit(Aerofoil, text =>
    {
        var parts = text.Split("91             NumAlf");
        string[] rows = [.. parts[1].Split('\n').Where(
            row => double.TryParse(row.TrimStart().Split(' ')[0], out var angle) && angle >= from && angle <= to)];
        return $"{parts[0]}{rows.Length} NumAlf\n{string.Join('\n', rows)}\n";
    });

    /// <summary>Puts Simplified ElastoDyn and AeroDisk into the files of ElastoDyn and AeroDyn.</summary>
    public static TurbineBench AsDisk(this TurbineBench bench)
    {
        var folder = Path.Combine(Paths.Repository, "tests", "Formats", "Turbines", "Disks", "farm");
        File.Copy(Path.Combine(folder, "SimplifiedElastoDyn.dat"), bench.Files[ElastoDyn], overwrite: true);
        File.Copy(Path.Combine(folder, "AeroDisk.dat"), bench.Files[AeroDyn], overwrite: true);
        return bench.Set(Main, "CompElast=3 CompAero=1");
    }

    public static TurbineBench DiskTable(this TurbineBench bench, string names, string counts, IEnumerable<string> rows) => bench.Edit(
        AeroDyn,
        _ => $"--- AeroDisk ---\nA disk\n--- Disk ---\nDEFAULT AirDens\nDEFAULT RotorRad\n\"{names}\" InColNames\n{counts} InColDims\n"
            + $"Names\nUnits\n{string.Join('\n', rows)}\n--- Output ---\nOutList\n\"ADFx\"\nEND\n");
}
