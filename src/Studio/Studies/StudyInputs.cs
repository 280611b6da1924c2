using System.Reflection;
using System.Security.Cryptography;
using ClusterFarm.Formats;
using ClusterFarm.Formats.Farm;
using ClusterFarm.Physics;

namespace ClusterFarm.Studio.Studies;

/// <summary>One thing on which the results of a study's jobs depend.</summary>
/// <param name="Name">What a message calls it.</param>
/// <param name="Value">Its value, or a digest in brackets.</param>
internal sealed record StudyInput(string Name, string Value);

/// <summary>
/// All that shapes the results of a study's jobs, by content and not by path. The numbers of directions, speeds and seeds are not among
/// it, nor is steering: they only choose the jobs.
/// </summary>
internal sealed class StudyInputs
{
    private readonly (string Path, (long, DateTime) Stamp)[] files;

    /// <param name="engine">The program's parts that this one cannot see.</param>
    public StudyInputs(StudyPlan plan, IEnumerable<Assembly> engine)
    {
        var (options, setup, fleet) = (plan.Options, plan.Farm.Setup, plan.Farm.Fleet);
        Assembly[] parts = [typeof(FarmClock).Assembly, typeof(Problem).Assembly, typeof(StudyPlan).Assembly, .. engine];
        object rose = (object[])[options.Rose.Bins, options.Rose.Sectors, options.Rose.IntensityBySpeed.Select(point => $"{point}")];
        Values =
        [
            new("the program's version", Version),
            new("the program's build", Digest(parts.Select(part => part.ManifestModule.ModuleVersionId))),
            new("the rose", Digest(rose)),
            new("the layout", Digest(fleet.Map.Select((site, n) => $"{site.X} {site.Y} {site.Z} {site.Yaw} {plan.Farm.FirstOfType(n)}"))),
            new("--ti", $"{setup.Intensity}{(options.GivesIntensity ? "" : " by default")}"),
            new("--physics", setup.Physics.Name()), new("--wake-length", $"{setup.WakeLength}"),
            new("--shear", $"{setup.Shear}"), new("--seed", $"{setup.Seed}"), new("--tmax", setup.Duration?.ToString() ?? "not given"),
            new("--coarsen", $"{setup.Coarsening}"), new("--wake", setup.Wake.Name), new("--added-turbulence", $"{setup.AddedTurbulence}"),
            new("--yaw-control", $"{setup.YawControl}"), new("--box-limit", $"{setup.BoxLimit}"),
            new("--cut-in and --cut-out", $"{options.Range}"),
            new("--openfast-library", options.Library is { } path ? FileDigest(path) : "none"),
            .. plan.Sample.Inputs.Where(input => !input.OutputOnly)
                .Select(input => new StudyInput($"{input.Keyword} in {Path.GetFileName(input.Where.File)}", Path.GetFileName(input.Value))),
        ];
        files = [.. NamedFiles(options).Concat(plan.Sample.Inputs.Select(input => input.Where.File)).Distinct()
            .Select(Path.GetFullPath).Where(File.Exists).Select(file => (file, Stamp(file)))];
    }

    /// <summary>The program's release.</summary>
    public static string Version => typeof(StudyPlan).Assembly.GetName().Version!.ToString(3);

    public StudyInput[] Values { get; }

    /// <summary>The files that the options name, longer paths first.</summary>
    public static IEnumerable<string> NamedFiles(StudyOptions options)
    {
        var setup = options.Setup;
        string?[] paths =
        [
            options.RoseFile, options.Library, setup.Plant?.Path, setup.Layout, setup.Turbine, setup.Controller,
            .. setup.Types.Select(type => type.File),
        ];
        return paths.OfType<string>().OrderByDescending(path => path.Length);
    }

    /// <summary>The first difference from the inputs of an earlier start, in words; null if there is none.</summary>
    public string? Change(StudyInput[] before)
    {
        var (now, then) = Values.Zip(before).FirstOrDefault(pair => pair.First != pair.Second);
        return now is null ? Values.Length == before.Length ? null : "the turbines' files have changed"
            : now.Name != then.Name ? $"{now.Name} is read where {then.Name} was"
            : now.Value.StartsWith('[') || now.Value.Contains("digest", StringComparison.Ordinal) ? $"{now.Name} has changed"
            : $"{now.Name} is {now.Value}, but was {then.Value}";
    }

    /// <summary>Every case reads the user's files anew, so one that is saved meanwhile would mix two farms.</summary>
    /// <exception cref="IOException">One has been written to.</exception>
    public void RequireUntouched()
    {
        if (Array.Find(files, file => Stamp(file.Path) != file.Stamp).Path is { } path)
        {
            throw new IOException($"{path} was changed while the study was reading it; give the same command again");
        }
    }

    private static (long, DateTime) Stamp(string path) =>
        new FileInfo(path) is { Exists: true } file ? (file.Length, file.LastWriteTimeUtc) : default;

    private static string Digest(object value) => $"[{Convert.ToHexStringLower(SHA256.HashData(StudyJson.Encode(value)))}]";

    private static string FileDigest(string path)
    {
        using var file = File.OpenRead(path);
        return Digest(SHA256.HashData(file));
    }
}
