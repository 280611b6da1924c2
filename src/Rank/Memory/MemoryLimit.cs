namespace ClusterFarm.Rank.Memory;

/// <summary>What sets a bound on memory.</summary>
internal enum LimitKind
{
    /// <summary>The host's memory and swap.</summary>
    Machine,

    /// <summary>A control group, as batch systems and containers use.</summary>
    ControlGroup,

    /// <summary>ulimit -v.</summary>
    AddressSpace,

    /// <summary>ulimit -d.</summary>
    DataSize,

    /// <summary>A setting of the .NET runtime.</summary>
    Heap,
}

/// <summary>One bound on the memory of this process, alone or together with others.</summary>
/// <param name="Bytes">The bound as it was set.</param>
/// <param name="Group">The control group's path; processes of a host that have the same one share the bound.</param>
internal sealed record MemoryLimit(LimitKind Kind, double Bytes, string Group = "")
{
    /// <summary>Whether other processes count against it too.</summary>
    public bool IsShared => Kind is LimitKind.Machine or LimitKind.ControlGroup;

    /// <summary>What a case's data can have of it.</summary>
    public double Room => Bytes * Share;

    /// <summary>The limit as the end of a sentence.</summary>
    public string Description => Kind switch
    {
        LimitKind.Machine => $"this machine has {Format(Bytes)}",
        LimitKind.ControlGroup => $"the memory limit of the job or container (its cgroup) is {Format(Bytes)}",
        LimitKind.AddressSpace => $"the limit on the address space (ulimit -v) is {Format(Bytes)}, of which data can have half",
        LimitKind.DataSize => $"the limit on data (ulimit -d) is {Format(Bytes)}",
        _ => $"the .NET heap is limited to {Format(Bytes)} (DOTNET_GCHeapHardLimit or its kin)",
    };

    /// <summary>The runtime reserves half of a limited address space for its heap when it starts, and never takes more.</summary>
    private double Share => Kind == LimitKind.AddressSpace ? 0.5 : 1;

    public static string Format(double bytes) => bytes switch
    {
        < 1e9 => $"{bytes / 1e6:0} MB",
        < 1e11 => $"{bytes / 1e9:0.0} GB",
        _ => $"{bytes / 1e9:0} GB",
    };

    /// <summary>How to get room for some bytes, or just more.</summary>
    public string Remedy(double? bytes = null)
    {
        var size = bytes is { } wanted ? Format(wanted / Share) : "more";
        return Kind switch
        {
            LimitKind.Machine => $"use a machine with {size}",
            LimitKind.ControlGroup => $"ask for {size} (sbatch --mem)",
            LimitKind.AddressSpace when bytes is { } needed => $"use ulimit -v {Math.Ceiling(needed / Share / 1024):0} or more",
            _ => bytes is null ? "raise that limit" : $"raise that limit to {size}",
        };
    }
}
