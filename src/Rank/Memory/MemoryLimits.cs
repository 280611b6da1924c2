namespace ClusterFarm.Rank.Memory;

/// <summary>Finds the bounds on this process's memory. Linux tells them in files; elsewhere only the runtime's is known.</summary>
internal static class MemoryLimits
{
    /// <summary>The runtime's figure for a bound that is known from a file may be rounded a little.</summary>
    private const double Rounding = 0.99;

    /// <summary>This process's bounds, the tightest first.</summary>
    public static List<MemoryLimit> OfThisProcess() => Read("/", GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

    /// <param name="root">The folder that holds proc and sys.</param>
    /// <param name="runtimeBytes">The runtime's limit on its heap, or without one the machine's memory.</param>
    public static List<MemoryLimit> Read(string root, long runtimeBytes)
    {
        var memory = Lines(root, "proc/meminfo");
        var physical = 1024 * Field(memory, "MemTotal:") ?? runtimeBytes;
        List<MemoryLimit> limits = [new(LimitKind.Machine, physical + (1024 * Field(memory, "SwapTotal:") ?? 0))];
        limits.AddRange(ControlGroups(root).Where(limit => limit.Bytes < physical));
        if (runtimeBytes < Rounding * Math.Min(physical, limits.Min(limit => limit.Bytes)))
        {
            // Within a control group, the runtime's own choice of a limit is only a symptom.
            var isOwnChoice = limits.Exists(limit => limit.Kind == LimitKind.ControlGroup && ProcessMemory.IsHeapFor(limit, runtimeBytes));
            limits.AddRange(isOwnChoice ? [] : [new(LimitKind.Heap, runtimeBytes)]);
        }

        var resources = Lines(root, "proc/self/limits");
        limits.AddRange(Field(resources, "Max address space") is { } space ? [new(LimitKind.AddressSpace, space)] : []);
        limits.AddRange(Field(resources, "Max data size") is { } data ? [new(LimitKind.DataSize, data)] : []);
        return [.. limits.OrderBy(limit => limit.Room)];
    }

    /// <summary>The limits of this process's control group and of all above it, in version 1 or 2. SLURM sets them on the job's.</summary>
    private static IEnumerable<MemoryLimit> ControlGroups(string root)
    {
        var memberships = Lines(root, "proc/self/cgroup").Select(line => line.Split(':', 3)).Where(fields => fields.Length == 3).ToList();
        foreach (var line in Lines(root, "proc/self/mountinfo"))
        {
            // After a dash come the file system's type, its source and its options.
            if (!line.Contains(" - cgroup", StringComparison.Ordinal)
                || line.Split(' ') is not [_, _, _, var top, var mount, .., "-", var type, _, var options])
            {
                continue;
            }

            var (controller, file) = type == "cgroup2" ? ("", "memory.max") : ("memory", "memory.limit_in_bytes");
            var path = memberships.Find(fields => fields[1].Split(',').Contains(controller))?[2];
            if (path is null || (type != "cgroup2" && !options.Split(',').Contains(controller)))
            {
                continue;
            }

            // A container sees only its own part of the tree.
            for (var group = path; group?.StartsWith(top, StringComparison.Ordinal) == true; group = Path.GetDirectoryName(group))
            {
                if (Field(Lines(root, Path.Join(mount, group[top.Length..], file)), "") is { } bytes)
                {
                    yield return new(LimitKind.ControlGroup, bytes, group);
                }
            }
        }
    }

    /// <summary>The number after a label at the start of a line; null if there is none, or a word such as "unlimited".</summary>
    private static double? Field(string[] lines, string label) =>
        Array.Find(lines, line => line.StartsWith(label, StringComparison.Ordinal)) is { } found
        && double.TryParse(found[label.Length..].TrimStart().Split(' ')[0], out var value) ? value : null;

    private static string[] Lines(string root, string relative)
    {
        try
        {
            var path = Path.Join(root, relative);
            return File.Exists(path) ? File.ReadAllLines(path) : [];
        }
        catch (Exception hidden) when (hidden is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
