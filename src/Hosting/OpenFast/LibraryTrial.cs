using ClusterFarm.Physics;

namespace ClusterFarm.Hosting.OpenFast;

/// <summary>Lets OpenFAST read a turbine's files and set it up, in a temporary folder, without taking a step.</summary>
public static class LibraryTrial
{
    /// <summary>Returns the name and unit of each of the table's columns but the time. OpenFAST tells them in no other way.</summary>
    /// <param name="warn">Takes OpenFAST's warnings.</param>
    /// <exception cref="Exception">The model's <see cref="LibraryTurbineModel.Rejection"/>, if OpenFAST refuses the files.</exception>
    public static IReadOnlyList<(string Name, string Unit)> Run(LibraryTurbineModel model, Action<string> warn)
    {
        var folder = Directory.CreateTempSubdirectory("clusterfarm-");
        try
        {
            var root = Path.Combine(folder.FullName, "trial");
            WorkerProcess.Start(model, model.TrialFileText, new(default, root, model.TimeStep, null, warn), keepsLog: false).Dispose();
            var heading = File.ReadLines(root + ".out").SkipWhile(line => Cells(line) is not ["Time", ..]).Take(2).Select(Cells).ToList();
            return heading is [var names, var units]
                ? [.. names.Zip(units, (name, unit) => (name, unit.TrimStart('(').TrimEnd(')'))).Skip(1)]
                : throw new ModelFailureException("OpenFAST wrote a table without a heading; check that the library is 3.5, or 4.1 to 5.0");
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        static string[] Cells(string line) => line.Split('\t', StringSplitOptions.TrimEntries);
    }
}
