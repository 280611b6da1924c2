using System.Globalization;
using ClusterFarm.Formats.Output;

namespace ClusterFarm.Formats.Checkpoints;

/// <summary>
/// A case's checkpoints: under <c>case.checkpoints</c>, a folder for each, with a file for each turbine and one for the farm. Nothing
/// in them depends on the number of ranks. One rank begins a checkpoint, any ranks write its parts, and the first commits it.
/// </summary>
/// <param name="root">The case's path without extension.</param>
public sealed class CheckpointStore(string root)
{
    private const string Prefix = "step-";
    private const string Unfinished = ".partial";
    private const int Kept = 2;

    /// <summary>The folder that holds them all.</summary>
    public string Folder { get; } = root + ".checkpoints";

    /// <summary>Whether the run that wrote them went on to its end.</summary>
    public bool RunFinished => File.Exists(FinishedMark);

    private string FinishedMark => Path.Combine(Folder, "finished");

    /// <summary>The time levels of the committed checkpoints, the latest first.</summary>
    public List<int> Levels()
    {
        List<int> levels = [];
        foreach (var path in Directory.Exists(Folder) ? Directory.GetDirectories(Folder, Prefix + "*") : [])
        {
            if (int.TryParse(Path.GetFileName(path).AsSpan(Prefix.Length), NumberStyles.None, null, out var level)
                && Directory.Exists(At(level)))
            {
                levels.Add(level);
            }
        }

        levels.Sort((a, b) => b.CompareTo(a));
        return levels;
    }

    /// <summary>Makes room for the parts of a checkpoint.</summary>
    public void Begin(int level) => Change(() =>
    {
        RemoveUnfinished();
        Directory.CreateDirectory(At(level) + Unfinished);
    });

    /// <summary>Stores one part of a checkpoint that has been begun.</summary>
    public void Write(int level, string part, StateWriter state) =>
        CheckpointFile.Write(Path.Combine(At(level) + Unfinished, part), level, state.Bytes.Span);

    /// <summary>Makes a checkpoint count, by one rename, and only then removes all but it and the one before.</summary>
    public void Commit(int level) => Change(() =>
    {
        Disk.StoreFolder(At(level) + Unfinished);
        Directory.Move(At(level) + Unfinished, At(level));
        Disk.StoreFolder(Folder);
        foreach (var old in Levels().Skip(Kept))
        {
            Remove(old);
        }
    });

    /// <summary>Reads one part of a committed checkpoint.</summary>
    /// <exception cref="InvalidDataException">The part is missing or damaged.</exception>
    public StateReader Read(int level, string part) => CheckpointFile.Read(Path.Combine(At(level), part), level);

    /// <summary>Forgets what happened after a level, since the run goes on from there. A level of -1 forgets everything.</summary>
    public void Rewind(int level)
    {
        if (!Directory.Exists(Folder))
        {
            return;
        }

        Change(() =>
        {
            RemoveUnfinished();
            Levels().FindAll(later => later > level).ForEach(Remove);
            File.Delete(FinishedMark);
            if (Directory.GetFileSystemEntries(Folder).Length == 0 && new DirectoryInfo(Folder).LinkTarget is null)
            {
                Directory.Delete(Folder);
            }
        });
    }

    /// <summary>Notes that the run has reached its end, so that a new one may replace it.</summary>
    public void MarkFinished()
    {
        if (Directory.Exists(Folder))
        {
            Change(() => File.WriteAllBytes(FinishedMark, []));
        }
    }

    private string At(int level) => Path.Combine(Folder, $"{Prefix}{level:D8}");

    // Renamed first, so that a kill in between leaves no half of a checkpoint that looks committed.
    private void Remove(int level)
    {
        Directory.Move(At(level), At(level) + Unfinished);
        Directory.Delete(At(level) + Unfinished, recursive: true);
    }

    private void RemoveUnfinished()
    {
        foreach (var path in Directory.Exists(Folder) ? Directory.GetDirectories(Folder, Prefix + "*" + Unfinished) : [])
        {
            Directory.Delete(path, recursive: true);
        }
    }

    private void Change(Action change)
    {
        try
        {
            change();
        }
        catch (Exception failure) when (OutputFile.IsRefusal(failure))
        {
            throw OutputFile.CannotWrite(Folder, failure);
        }
    }
}
