namespace ClusterFarm.Formats.Decks;

/// <summary>Finds the files that decks name, also where the deck was written on a system that ignores letter case.</summary>
public static class DeckPath
{
    /// <summary>
    /// The path that a name in a deck stands for, relative to that deck, with backslashes as separators.
    /// If only a name in other letter case exists, that is returned, with a warning. The result need not exist.
    /// </summary>
    public static string Resolve(string name, Location namedAt, Problems problems)
    {
        string path = Combine(name, namedAt);
        if (Path.Exists(path) || MatchCase(path) is not { } found)
        {
            return path;
        }

        problems.Warn(namedAt, $"\"{name}\" differs in letter case from {found}, which is used");
        return found;
    }

    /// <summary>As <see cref="Resolve"/>, but the file must exist.</summary>
    public static string ExistingFile(string name, string keyword, Location namedAt, Problems problems)
    {
        string path = Resolve(name, namedAt, problems);
        if (File.Exists(path))
        {
            return path;
        }

        string state = Directory.Exists(path) ? "is a folder" : "does not exist";
        throw new InputException(
            namedAt, $"{keyword} names \"{Token.Shorten(name, 200)}\", but {Token.Shorten(path, 400)} {state}; "
            + $"give a file's path, absolute or relative to {Path.GetFileName(namedAt.File)}");
    }

    /// <summary>A name joined to the folder of the deck that holds it, without looking at the disk.</summary>
    public static string Combine(string name, Location namedAt)
    {
        string path = name.Trim().Replace('\\', '/');
        return path.Contains(":/", StringComparison.Ordinal) ? path : Path.Combine(Path.GetDirectoryName(namedAt.File) ?? "", path);
    }

    /// <summary>Opens a regular, non-empty file, or says why that cannot be done.</summary>
    public static FileStream OpenRead(string path, Location namedAt)
    {
        try
        {
            // Pipes and devices report no length, so this also keeps us from waiting on one.
            var file = new FileInfo(path);
            file = file.LinkTarget is null ? file : new FileInfo(file.FullName).ResolveLinkTarget(true) as FileInfo ?? file;
            if (!file.Exists || file.Length == 0)
            {
                string state = file.Exists ? "is empty" : Directory.Exists(path) ? "is a folder, not a file" : "does not exist";
                throw new InputException(namedAt, $"{(namedAt.File == path ? "the file" : path)} {state}");
            }

            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(namedAt, $"{path} cannot be read: {failure.Message}");
        }
    }

    private static string? MatchCase(string path)
    {
        if (path.Length == 0 || Path.Exists(path))
        {
            return path;
        }

        if (path.Length > 4096 || Path.GetDirectoryName(path) is not { } parent || MatchCase(parent) is not { } folder)
        {
            return null;
        }

        string name = Path.GetFileName(path);
        if (Path.Exists(Path.Combine(folder, name)))
        {
            return Path.Combine(folder, name);
        }

        try
        {
            string[] matches = Array.FindAll(
                Directory.GetFileSystemEntries(folder.Length == 0 ? "." : folder),
                entry => Path.GetFileName(entry).Equals(name, StringComparison.OrdinalIgnoreCase));
            return matches.Length == 1 ? Path.Combine(folder, Path.GetFileName(matches[0])) : null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
