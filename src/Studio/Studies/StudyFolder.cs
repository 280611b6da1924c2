using ClusterFarm.Formats;
using ClusterFarm.Formats.Checkpoints;
using ClusterFarm.Studio.Report;
using ClusterFarm.Studio.Setup;

namespace ClusterFarm.Studio.Studies;

/// <summary>A study's folder, which one process holds at a time: its results, and the decks and boxes of the cases under way.</summary>
public sealed class StudyFolder : IDisposable
{
    private const string Root = "study", PageName = "study.report.html";
    private readonly StudyPlan plan;
    private readonly CaseLock held;
    private readonly HashSet<(int Seed, bool IsTurbulent)> boxes = [];

    /// <summary>Takes the folder, and refuses one that holds another study unless that may be replaced.</summary>
    public StudyFolder(StudyPlan plan, KeptResults kept)
    {
        this.plan = plan;
        var setup = plan.Options.Setup;
        CaseWriter.RequireNoFileAbove(setup.Folder);
        Directory.CreateDirectory(setup.Folder);
        held = new(In(plan, Root), "another study is under way in this folder; wait for it to end, or choose another folder");
        try
        {
            const string Remedy = "choose another folder, or pass --force to start afresh";
            if (!setup.Overwrite)
            {
                kept.RequireSameInputs($"put the inputs back, {Remedy}");
            }

            if (!setup.Overwrite && !kept.Exists && ResultFiles().FirstOrDefault(Path.Exists) is { } stranger)
            {
                throw new InputException(new(stranger), $"this exists already, and the cases that it came from are gone; {Remedy}");
            }

            if (setup.Overwrite || !kept.Exists)
            {
                RemoveResults();
                kept.StartAfresh();
            }

            Remove(Work(plan));
        }
        catch
        {
            held.Dispose();
            throw;
        }
    }

    /// <summary>The path of the page.</summary>
    public string Page => In(plan, PageName);

    /// <summary>Writes one case as an ordinary deck with its own boxes, in a folder of its name, and returns its primary file.</summary>
    public static string WriteCase(StudyPlan plan, KeptResults kept, string name)
    {
        kept.RequireSameInputs("give the command that ran the study, with --write-case added");
        StudyJob[] cases = [.. plan.Cases().Where(job => job.Kind == JobKind.Plain), .. plan.Confirmations(kept.Find)];
        var job = Array.Find(cases, job => job.Name == name) ?? throw new InputException(new("--write-case"),
            "the study has no case of this name; study.cases.csv lists them" + (cases is [var first, ..] ? $", such as {first.Name}" : ""));
        var folder = In(plan, name);
        CaseWriter.RequireNoFileAbove(folder);
        if (Path.Exists(folder) && !plan.Options.Setup.Overwrite)
        {
            throw new InputException(new(folder), "this exists already; remove it, or pass --force to replace the case");
        }

        plan.Farm.Decks.WriteBoxes(folder, job.Seed, job.Wind.Intensity > 0);
        return plan.Farm.Decks.Write(folder, job.Wind, job.Seed, job.Offsets, boxes: "");
    }

    /// <summary>Makes the boxes that some jobs need, and removes result files that they will outdate.</summary>
    public void Prepare(IEnumerable<StudyJob> jobs)
    {
        RemoveResults();
        foreach (var seed in jobs.Where(job => job.Kind != JobKind.Curve).GroupBy(job => job.Seed))
        {
            var isTurbulent = seed.Any(job => job.Wind.Intensity > 0);
            if (!boxes.Contains((seed.Key, true)) && boxes.Add((seed.Key, isTurbulent)))
            {
                plan.Farm.Decks.WriteBoxes(Path.Combine(Work(plan), BoxFolder(seed.Key)), seed.Key, isTurbulent);
            }
        }
    }

    /// <summary>Writes the tables and the page.</summary>
    public void Write(StudyResults results)
    {
        RemoveResults();
        foreach (var (name, write) in StudyTables.Of(results))
        {
            Replace(In(plan, name), write);
        }

        Replace(Page, path => File.WriteAllText(path, StudyPage.Html(results)));
    }

    /// <summary>Removes the decks and the boxes, which any start can make again, and lets the folder go.</summary>
    public void Dispose()
    {
        try
        {
            Remove(Work(plan));
        }
        catch (IOException)
        {
            // A network file system keeps files that another host still maps. The next start removes them.
        }

        held.Dispose();
    }

    internal static string Kept(StudyPlan plan) => In(plan, $"{Root}.kept");

    /// <summary>Where a rank writes the decks that it runs.</summary>
    internal static string OfRank(StudyPlan plan, int rank) => Path.Combine(Work(plan), $"rank{rank}");

    /// <summary>The way from there to the boxes of a seed.</summary>
    internal static string BoxesFromRank(int seed) => $"../{BoxFolder(seed)}/";

    /// <summary>Writes a file under another name first, so that after a kill it is whole or as it was.</summary>
    internal static void Replace(string path, Action<string> write)
    {
        var partial = path + ".partial";
        write(partial);
        using (var file = new FileStream(partial, FileMode.Open, FileAccess.Write))
        {
            file.Flush(flushToDisk: true);
        }

        File.Move(partial, path, overwrite: true);
    }

    internal static void Remove(string folder)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static string In(StudyPlan plan, string name) => Path.Combine(plan.Options.Setup.Folder, name);

    private static string Work(StudyPlan plan) => In(plan, $"{Root}.work");

    private static string BoxFolder(int seed) => $"seed{seed}";

    private IEnumerable<string> ResultFiles() => StudyTables.Names.Append(PageName).Select(name => In(plan, name));

    private void RemoveResults() => ResultFiles().ToList().ForEach(File.Delete);
}
